package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.Shell;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrowdTest {
    @Test
    void everyProcessEndsUpConnectedToAllOthersAndNoSooner(@TempDir Path folder) throws Exception {
        Shell shell = new Shell(folder);

        Map<String, Double> figures = shell.tocl("bench", "crowd", "--path=udp", "--ranks=5", "--rounds=1", "--json")
                .json()
                .required("results")
                .valueStream()
                .collect(Collectors.toMap(
                        result -> result.required("figure").asString(),
                        result -> result.requiredAt("/value/median").asDouble()));

        assertThat(figures)
                .containsEntry("connections to unused peers", 0.0)
                .containsEntry("connections", 4.0)
                .containsKeys("an idle peer", "all exchanged", "tokens in the bytes sent");
        shell.assertNothingLeft();
    }
}
