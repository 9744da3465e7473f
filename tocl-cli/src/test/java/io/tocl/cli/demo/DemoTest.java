package io.tocl.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tocl.cli.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DemoTest {
    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void openShell() throws IOException {
        shell = new Shell(folder);
    }

    @Test
    void sendsTheJdksModulesOverBothPathsAndBothRails() throws Exception {
        Path modules = Path.of(System.getProperty("java.home"), "lib", "modules");

        JsonNode deliveries = shell.tocl("demo", "--json").json().required("deliveries");

        assertThat(deliveries).hasSize(2).allSatisfy(delivery -> {
            assertThat(delivery.required("sha256").asString()).isEqualTo(sha256(modules));
            assertThat(delivery.required("latencyMicros").asDouble()).isPositive();
            assertThat(delivery.required("megabytesPerSecond").asDouble()).isPositive();
        });
        assertThat(railBytes(deliveries.get(0))).containsExactly(0L, 0L);
        List<Long> remote = railBytes(deliveries.get(1));
        assertThat(remote).hasSize(2).allMatch(bytes -> bytes > 0);
        assertThat(remote.get(0) + remote.get(1)).isGreaterThanOrEqualTo(Files.size(modules));
        shell.assertNothingLeft();
    }

    @Test
    void printsTheDigestOfAFileThatEndsWithinAChunk() throws Exception {
        byte[] content = new byte[5 * Protocol.CHUNK_BYTES + 17];
        new Random(1).nextBytes(content);
        Path file = Files.write(folder.resolve("my data"), content);

        assertThat(shell.tocl("demo", "my data").success()).contains(sha256(file), "tcp:127.0.0.1", "tcp:127.0.0.2");
        shell.assertNothingLeft();
    }

    @Test
    void sendsAnEmptyFile() throws Exception {
        Path file = Files.createFile(folder.resolve("empty"));

        assertThat(shell.tocl("demo", "empty").success()).contains(sha256(file));
    }

    @Test
    void badSettingIsOneLine() throws Exception {
        assertThat(shell.with("TOCL_WAIT", "nap").tocl("demo").complaint(1)).contains("nap");
        shell.assertNothingLeft();
    }

    @Test
    void leavesNothingWhenTerminated() throws Exception {
        Process demo = shell.start("demo");
        try {
            await().atMost(Duration.ofSeconds(90))
                    .until(() -> !demo.isAlive() || shell.errors().contains("sending to"));
        } finally {
            demo.destroy();
        }

        assertThat(shell.finish(demo).err()).contains("sending to").doesNotContain("\tat ");
        shell.assertNothingLeft();
    }

    private static List<Long> railBytes(JsonNode delivery) {
        return delivery.required("railBytes")
                .valueStream()
                .map(JsonNode::asLong)
                .toList();
    }

    private static String sha256(Path file) throws IOException {
        return HexFormat.of().formatHex(Protocol.newDigest().digest(Files.readAllBytes(file)));
    }
}
