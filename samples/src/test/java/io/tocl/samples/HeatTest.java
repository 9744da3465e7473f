package io.tocl.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeatTest {
    @Test
    void threeProcessesOnTwoHostsGetTheSerialResult(@TempDir Path folder) throws Exception {
        List<Process> ranks = new ArrayList<>();
        try {
            for (int rank = 0; rank < 3; rank++) {
                ranks.add(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "--enable-native-access=ALL-UNNAMED",
                                "-XX:TieredStopAtLevel=1",
                                "-Dtocl.directory=" + folder.resolve("directory"),
                                "-Dtocl.host=host-" + rank / 2,
                                "-Dtocl.rank=" + rank,
                                "-Dtocl.ranks=3",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Heat.class.getName())
                        .redirectErrorStream(true)
                        .redirectOutput(folder.resolve("output" + rank).toFile())
                        .start());
            }
            for (int rank = 0; rank < 3; rank++) {
                assertThat(ranks.get(rank).waitFor(90, TimeUnit.SECONDS)).isTrue();
                assertThat(ranks.get(rank).exitValue())
                        .as(Files.readString(folder.resolve("output" + rank)))
                        .isZero();
            }
            assertThat(folder.resolve("output0"))
                    .content()
                    .matches("6 threads settled 192 x 256 cells in \\d{2,} steps: the same as the serial result\\R");
        } finally {
            ranks.forEach(Process::destroyForcibly);
        }
    }
}
