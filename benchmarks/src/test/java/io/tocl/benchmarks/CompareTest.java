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
            open-mpi  | pingpong-shm-1MiB pingpong-tcp-8B stream pairs-256
            ucx       | pingpong-tcp-8B stream
            aeron-ipc | pingpong-shm-1MiB stream
            tocl      | pingpong-shm-8B
            """)
    void contenderGivesAFigureForEachRow(String contender, String rows) throws Exception {
        Result result = compare(rows + " --only " + contender + " --rounds 1 --warmup 0ms --round-time 20ms --json");

        assumeFalse(result.err().matches("(?s).*(is not installed|needs two cores).*"), result.err());
        assertThat(result.status()).as(result.err()).isZero();
        JsonNode measured = JsonMapper.shared().readTree(result.out()).required("rows");
        assertThat(measured).hasSameSizeAs(rows.split(" ", -1)).allSatisfy(row -> {
            assertThat(row.requiredAt("/entries/0/label").asString()).isEqualTo(contender);
            assertThat(row.requiredAt("/entries/0/value/median").asDouble()).isPositive();
        });
        assertThat(result.err()).doesNotContain("\tat ");
        assertThat(folder.resolve("temporary")).isEmptyDirectory();
    }

    @Test
    void listsTheTargetsOfMatchingRows() throws Exception {
        Result result = compare("--list stream");

        assertThat(result.status()).isZero();
        assertThat(result.out()).hasLineCount(3).contains("at least 3 x open-mpi", "at least 0.5 x aeron-ipc");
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

    private Result compare(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("./compare"));
        command.addAll(List.of(arguments.split(" ", -1)));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        builder.environment().put("TOCL_JAVA_OPTS", "'-Djava.io.tmpdir=" + temporary + "'");
        Process process = builder.start();
        try {
            assertThat(process.waitFor(110, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroy();
        }
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
    }
}
