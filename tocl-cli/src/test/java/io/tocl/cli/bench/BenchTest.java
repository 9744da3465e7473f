package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.cli.Shell;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Runs each method briefly. The methods check their own payloads; how fast they are is no matter here. */
class BenchTest {
    private static final String BRIEFLY = " --warmup 0ms --round-time 20ms --rounds 2";

    private Shell shell;

    @BeforeEach
    void openShell(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pingpong --path process,shm,tcp                              | one way         | 3
            pingpong --size 0,3,1MiB                                     | one way         | 3
            pingpong --memory heap,loan,loan-touched --size 100001       | one way         | 3
            pingpong --memory loan-touched --path tcp --size 1MiB        | one way         | 1
            stream --path shm,tcp --size 8,64KiB                         | messages        | 4
            pairs --pairs 16 --threads virtual,platform                  | round trips     | 2
            transfer --path tcp,udp,aeron --size 1MiB                    | throughput      | 3
            call --path tcp --callers 32                                 | calls           | 2
            call --handler thread --path shm --rate 2000                 | p99             | 1
            backlog                                                      | with backlog    | 1
            garbage                                                      | garbage         | 1
            idle                                                         | share of a core | 1
            """)
    void timedMethodGivesAValueARound(String arguments, String figure, int trials) throws Exception {
        assertFigures(arguments + BRIEFLY, figure, trials, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            startup --rounds 2      | launch to answer     | 2
            footprint --path tcp --size 64MiB --rounds 1 | receiver's memory | 1
            death --rounds 2        | kill to exception    | 2
            mailboxes --count 5000  | all threads received | 1
            """)
    void countedMethodGivesAValueARound(String arguments, String figure, int rounds) throws Exception {
        assertFigures(arguments, figure, 1, rounds);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            transfer --links 200Mbit,200Mbit,200Mbit --rails tcp,aeron,udp --loss 0,0,1% | 600
            transfer --links 100Mbit                                                     | 100
            """)
    void shapedLinksHoldTheirRateAndAreCalledShaped(String arguments, double mostMbit) throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");

        JsonNode first =
                bench(arguments + " --size 4MiB --json" + BRIEFLY).json().requiredAt("/results/0");

        assertThat(first.required("network").asString()).isEqualTo("shaped");
        // A link that was idle lets a burst through, of up to a tenth of its part of a message.
        assertThat(first.requiredAt("/value/max").asDouble()).isPositive().isLessThan(1.1 * mostMbit);
        shell.assertNothingLeft();
    }

    @Test
    void transfersOutliveEachKindOfFault() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");

        assertFigures(
                "failover --links 1Gbit,1Gbit --fault cut,mute,down --size 4MiB --warmup 0ms --round-time 20ms --rounds 2",
                "worst message",
                3,
                2);
    }

    @Test
    void emulatedRailIsCalledEmulated() throws Exception {
        String table = bench("overlap --path tcp --size 1MiB --set tocl.rails=tcp:127.0.0.1;rate=1Gbit" + BRIEFLY)
                .success();

        assertThat(table.lines().skip(1)).hasSize(2).allMatch(line -> line.matches(".* overlap .* emulated"));
    }

    @Test
    void printsATableWithoutJson() throws Exception {
        String table =
                bench("pingpong --size 64KiB --set tocl.wait=block" + BRIEFLY).success();

        assertThat(table.lines())
                .hasSize(3)
                .anyMatch(line -> line.matches("shm +native +64KiB +one way +[\\d.]+ us .*"));
    }

    @Test
    void badSettingIsOneLine() throws Exception {
        assertThat(bench("pingpong --set tocl.wiat=block").complaint(1)).contains("tocl.wiat");
        shell.assertNothingLeft();
    }

    private void assertFigures(String arguments, String figure, int trials, int rounds) throws Exception {
        JsonNode results = bench(arguments + " --json").json().required("results");

        assertThat(results.valueStream())
                .filteredOn(result -> result.required("figure").asString().equals(figure))
                .hasSize(trials)
                .allSatisfy(result -> assertThat(result.requiredAt("/value/rounds"))
                        .hasSize(rounds)
                        .allMatch(value -> value.isNumber() && value.asDouble() >= 0));
        shell.assertNothingLeft();
    }

    private Shell.Result bench(String arguments) throws IOException, InterruptedException {
        return shell.tocl(("bench " + arguments).split(" ", -1));
    }
}
