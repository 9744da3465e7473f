package io.tocl.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the script for real, but briefly. How fast the contenders are is no matter here. */
class CompareTest {
    @TempDir
    Path folder;

    private record Result(int status, String out, String err) {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            open-mpi    | pingpong-shm-1MiB pingpong-tcp-8B stream-shm pairs-shm-256 bond-4x overlap
            ucx         | pingpong-tcp-8B stream-shm bond-4x
            aeron-ipc   | pingpong-shm-1MiB stream-shm
            aeron-udp   | pingpong-udp-1MiB stream-tcp
            jeromq      | pingpong-tcp-8B stream-tcp
            bare-socket | pingpong-tcp-8B
            handover    | pairs-shm-256
            mptcp       | bond-4x
            iperf3      | loss-udp
            tocl        | pingpong-shm-8B
            """)
    void contenderGivesAFigureForEachRow(String contender, String rows) throws Exception {
        Result result = compare(rows + " --only " + contender + " --rounds 1 --warmup 0ms --round-time 20ms --json");

        assumeMeans(result);
        assertThat(result.status()).as(result.err()).isZero();
        JsonNode measured = JsonMapper.shared().readTree(result.out()).required("rows");
        assertThat(measured).hasSameSizeAs(rows.split(" ", -1)).allSatisfy(row -> {
            assertThat(row.requiredAt("/entries/0/label").asString()).startsWith(contender);
            boolean mayBeNone = row.required("row").asString().startsWith("overlap");
            assertThat(row.requiredAt("/entries/0/value/median").asDouble()).isGreaterThan(mayBeNone ? -100 : 0);
        });
        assertThat(result.err()).doesNotContain("\tat ");
        assertThat(folder.resolve("temporary")).isEmptyDirectory();
    }

    @Test
    void eachMethodOnARailRunsAgainInTheSameJvms() throws Exception {
        Result result = compare("pingpong-aeron pingpong-udp stream-tcp pairs-tcp garbage-tcp"
                + " --only tocl --rounds 2 --warmup 0ms --round-time 20ms --json");

        assertThat(JsonMapper.shared().readTree(result.out()).required("rows"))
                .as(result.err())
                .hasSize(5)
                .allSatisfy(row -> assertThat(row.at("/entries/0/value/rounds")).hasSize(2));
        assertThat(folder.resolve("temporary")).isEmptyDirectory();
    }

    @Test
    void peerThatNeverFinishesIsAnOutcomeOnLinksCalledShaped() throws Exception {
        Result result = compare("failover-cut --only open-mpi --rounds 3 --warmup 0ms");

        assumeMeans(result);
        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.out()).containsPattern("failover-cut +shaped +open-mpi +no end in 5 s");
        assertThat(folder.resolve("temporary")).isEmptyDirectory();
    }

    @Test
    void listsTheTargetsOfMatchingRows() throws Exception {
        Result result = compare("--list stream-shm");

        assertThat(result.status()).isZero();
        assertThat(result.out())
                .hasLineCount(4)
                .contains("at least 3 x open-mpi", "at least 0.5 x aeron-ipc", "aim: at least 1 x aeron-ipc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pongping          | compare: no row's name contains 'pongping'
            idle --only ucx   | compare: 'ucx' is no contender
            """)
    void misuseIsExplained(String arguments, String complaint) throws Exception {
        Result result = compare(arguments);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(complaint);
    }

    private static void assumeMeans(Result result) {
        assumeFalse(
                result.err().matches("(?s).*(is not installed|needs two cores|needs root|root needs).*"), result.err());
    }

    private Result compare(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("./compare"));
        command.addAll(List.of(arguments.split(" ", -1)));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        builder.environment().put("TOCL_JAVA_OPTS", "-XX:TieredStopAtLevel=1 '-Djava.io.tmpdir=" + temporary + "'");
        Process process = builder.start();
        try {
            assertThat(process.waitFor(110, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroy();
        }
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
    }
}
