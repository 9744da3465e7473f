package io.tocl.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.text.WholeFile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exact text of version 1 of each kind of result file. */
class FormsTest {
    private static Results results(String label) {
        Spread value = Spread.of(List.of(4.0, 1.5, 2.0));
        return new Results(
                1,
                "2026-01-02T03:04:05Z",
                new Machine("Linux 6", "amd64", "Chip", 2, "JDK 25"),
                Map.of(),
                List.of("-Xmx1g"),
                Map.of("tocl.wait", "spin"),
                Map.of("rounds", 3L),
                List.of(new Result(label, "pingpong", Map.of("size", 1024L), "one way", "us", value, "shaped")));
    }

    @Test
    void json() {
        assertThat(new String(WholeFile.json(results("tocl")), UTF_8)).isEqualToIgnoringWhitespace("""
                {"version": 1, "date": "2026-01-02T03:04:05Z",
                 "machine": {"system": "Linux 6", "architecture": "amd64", "processor": "Chip", "processors": 2,
                             "jdk": "JDK 25"},
                 "hosts": {}, "jvmOptions": ["-Xmx1g"], "settings": {"tocl.wait": "spin"}, "pace": {"rounds": 3},
                 "results": [{"label": "tocl", "method": "pingpong", "parameters": {"size": 1024},
                              "figure": "one way", "unit": "us",
                              "value": {"median": 2.0, "min": 1.5, "max": 4.0, "rounds": [4.0, 1.5, 2.0]},
                              "network": "shaped"}]}
                """);
    }

    @Test
    void csv() {
        assertThat(Csv.of(results("tocl"))).isEqualTo("""
                "version","label","method","size","figure","unit","median","min","max","rounds","network",\
                "date","machine","jdk","settings"
                1,"tocl","pingpong",1024,"one way","us",2.0,1.5,4.0,3,"shaped",\
                "2026-01-02T03:04:05Z","Linux 6 on 2 x Chip, JDK 25","JDK 25","tocl.wait=spin"
                """);
    }

    @Test
    void netPipe() {
        assertThat(NetPipe.of(results("tocl").results())).isEqualTo("    1024 3906.250000 0.000002000\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =SUM(A1:A9) | "'=SUM(A1:A9)"
            ` +1`       | "' +1"
            -x          | "'-x"
            @home       | "'@home"
            a;=1        | "a;'=1"
            a,"b"       | `"a,""b""\"`
            2-1         | "2-1"
            """)
    void labelStaysTextInASpreadsheet(String label, String cell) {
        assertThat(Csv.of(results(label))).contains("\n1," + cell + ",\"pingpong\"");
    }

    @Test
    void profile() {
        Profile profile = new Profile(1, 0.5, List.of(new Profile.Sends("remote-1", 64, 9)));

        assertThat(new String(WholeFile.json(profile), UTF_8)).isEqualToIgnoringWhitespace("""
                {"version": 1, "seconds": 0.5, "sends": [{"to": "remote-1", "bytes": 64, "count": 9}]}
                """);
    }
}
