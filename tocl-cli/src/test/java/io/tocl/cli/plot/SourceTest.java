package io.tocl.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reading result files, also as people and spreadsheets save them again. */
class SourceTest {
    private static final String HEADINGS = "version,label,method,size,figure,unit,median,min,max\n";
    private static final String ROW = "1,'=mine,pingpong,1024,one way,us,2.5,1.5,4\n";
    private static final String CSV = HEADINGS + ROW;
    private static final String JSON = """
            {"version": 1, "results": [{"label": "=mine", "method": "pingpong", "parameters": {"size": 1024},
              "figure": "one way", "unit": "us", "value": {"median": 2.5, "min": 1.5, "max": 4}}]}
            """;
    private static final Result RESULT = new Result(
            "=mine", "pingpong", Map.of("size", 1024L), "one way", "us", new Spread(2.5, 1.5, 4, List.of()), "");

    @TempDir
    Path folder;

    private Source read(String name, String content) throws IOException {
        return Source.read(Files.writeString(folder.resolve(name), content));
    }

    static Stream<String> sameResult() {
        return Stream.of(
                JSON,
                "// edited\n" + JSON.replace("1024", "1024.0, ").replace("\"unit\"", "\"later\": [], \"unit\""),
                CSV,
                "\ufeff" + CSV.replace("\n", "\r\n"),
                CSV.replace(',', ';').replace('.', ','),
                CSV.replace(',', '\t'),
                CSV.replace("one way", "\"one\nway\""),
                CSV.replace(",", " , "),
                "Runs of Monday,,,\n\n" + HEADINGS.replace("median", "Median") + ",,,,\n" + ROW + "\n\n",
                CSV.replace("\n", ",,\n"),
                CSV.replace("1024", "1024.0").replace("2.5", "2.50E+00"));
    }

    @ParameterizedTest
    @MethodSource("sameResult")
    void eachSpellingGivesTheSameResult(String content) throws IOException {
        assertThat(read("results", content).results()).containsExactly(RESULT);
    }

    @Test
    void readsUtf16() throws IOException {
        assertThat(Source.read(Files.writeString(folder.resolve("wide.csv"), CSV, UTF_16))
                        .results())
                .containsExactly(RESULT);
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                Arguments.of("", "it is empty"),
                Arguments.of("name,age\nAda,36\n", "no result file"),
                Arguments.of("{\"sends\": [], \"version\": 1}", "no result file"),
                Arguments.of("[1, 2]", "no result file"),
                Arguments.of(JSON.substring(0, 150), "JSON is damaged in line 2"),
                Arguments.of(JSON.replace("\"version\": 1", "\"version\": 2"), "has version 2"),
                Arguments.of(JSON.replace("2.5", "\"quick\""), "result 1 has no number for 'median'"),
                Arguments.of(JSON.replace("2.5", "1e999"), "out of order or of range"),
                Arguments.of(JSON.replace("1024", "-1"), "size is '-1'"),
                Arguments.of(CSV + "Total,,,,,,2.5,1.5,4\n", "line 3 has version Total"),
                Arguments.of(HEADINGS, "holds no figures"),
                Arguments.of(CSV.replace("unit", "units"), "line 1 has no column 'unit'"),
                Arguments.of(CSV.replace("2.5", "#VALUE!"), "line 2: median is '#VALUE!'"),
                Arguments.of(CSV.replace("2.5", "9"), "line 2: min 1.5, median 9.0"),
                Arguments.of(CSV.replace("2.5", "2,5"), "line 2 has 10 cells"),
                Arguments.of(CSV.replace("2.5,1.5,4", "\"1,250\",900,\"1,500\""), "median is '1,250'"),
                Arguments.of(CSV.replace("one way", "\"one way"), "quotes do not match"),
                Arguments.of("1 2 3\n", "do not follow from"),
                Arguments.of("1024 3906.25 0.000002\n2048 39\n", "line 2 is not NetPIPE's"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void damagedOrForeignFileIsRefusedByItsCause(String content, String cause) {
        assertThatThrownBy(() -> read("given", content))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("given: ", cause);
    }

    @Test
    void netPipesColumnsGiveTimeAndBandwidth() throws IOException {
        assertThat(read("mpich.np", "    1024 3906.250000   0.00000200\n").results())
                .extracting(result -> result.label() + " " + result.value().median() + " " + result.unit())
                .containsExactly("mpich.np 2.0 us", "mpich.np 512.0 MB/s");
    }

    @Test
    void runsWithOneLabelStayApart() throws IOException {
        List<Result> all = Source.merge(List.of(read("old.json", JSON), read("joined.csv", CSV + CSV)));

        assertThat(all)
                .extracting(Result::label)
                .containsExactly("=mine (old.json)", "=mine (joined.csv)", "=mine, run 2");
    }
}
