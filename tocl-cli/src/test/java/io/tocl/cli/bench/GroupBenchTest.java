package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The workloads check their own results, so a figure also means that the data was right. */
class GroupBenchTest {
    @ParameterizedTest
    @CsvSource({
        "collective, --operation=all-to-all, --ranks=3, 1",
        "window, '--operation=put,fetch-and-add', --path=tcp, 3"
    })
    void eachOperationGivesItsFigures(String method, String operations, String place, int figures, @TempDir Path folder)
            throws Exception {
        Shell shell = new Shell(folder);

        assertThat(shell.tocl(
                                "bench",
                                method,
                                operations,
                                place,
                                "--size=64KiB",
                                "--rounds=1",
                                "--warmup=10ms",
                                "--round-time=10ms",
                                "--json")
                        .json()
                        .required("results")
                        .valueStream()
                        .map(result -> result.requiredAt("/value/median").asDouble()))
                .hasSize(figures)
                .allMatch(median -> median > 0);
        shell.assertNothingLeft();
    }
}
