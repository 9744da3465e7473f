package io.tocl.runtime.settings;

import static io.tocl.runtime.settings.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.emulated.Emulation;
import io.tocl.rail.stripe.Striping;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What values mean. */
class SettingsTest {
    @TempDir
    Path folder;

    @Test
    void theDefaults() {
        assertThat(with("tocl.shm.dir", folder.toString()))
                .isEqualTo(new Settings(
                        null,
                        null,
                        null,
                        Map.of(),
                        Map.of(),
                        0,
                        1,
                        List.of(new RailSetting(
                                "tcp", InetAddress.ofLiteral("127.0.0.1"), 0, 0, 1, 1500, Emulation.NONE)),
                        null,
                        folder,
                        0,
                        64 << 10,
                        256 << 10,
                        WaitMode.ADAPTIVE,
                        new PushSetting(true, 0, 0),
                        true,
                        true,
                        16 << 20,
                        Striping.ADAPTIVE,
                        0,
                        true,
                        Duration.ofSeconds(30).toNanos(),
                        Duration.ofSeconds(10).toNanos(),
                        null,
                        null,
                        true,
                        32 << 20,
                        64 << 20,
                        false));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "17B, 17",
        "4KiB, 4096",
        "64 mib, 67108864",
        "64MB, 64000000",
        "2g, 2147483648",
        "1.5GiB, 1610612736",
        "1024TiB, 1125899906842624"
    })
    void sizes(String text, long bytes) {
        assertThat(with("tocl.late.budget", text).lateBudgetBytes()).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({"0, PT0S", "250ms, PT0.25S", "0.1 S, PT0.1S", "7us, PT0.000007S", "2min, PT2M", "3650d, P3650D"})
    void times(String text, Duration time) {
        assertThat(with("tocl.close.timeout", text).closeTimeoutNs()).isEqualTo(time.toNanos());
    }

    @ParameterizedTest
    @CsvSource({"zero, 0, 0", "ALL, 0, 9223372036854775807", "80+680, 80, 680", "1KiB + 64KiB, 1024, 65536"})
    void pushLengths(String text, long first, long second) {
        assertThat(with("tocl.push", text).push()).isEqualTo(new PushSetting(false, first, second));
    }

    @Test
    void wordsAndLeastValues() {
        assertThat(with("tocl.native", "OFF").nativeCalls()).isFalse();
        assertThat(with("tocl.debug.loans", " true ").debugLoans()).isTrue();
        assertThat(with("tocl.wait", "Block").waitMode()).isEqualTo(WaitMode.BLOCK);
        assertThat(with("tocl.striping", "Round-Robin").striping()).isEqualTo(Striping.ROUND_ROBIN);
        assertThat(with("tocl.push.masking", "off").masking()).isFalse();
        assertThat(with("tocl.push.overlap", "off").overlap()).isFalse();
        assertThat(with("tocl.coalescing", "off").coalescing()).isFalse();
        assertThat(with("tocl.fragment", "4KiB").fragmentBytes()).isEqualTo(4096);
        assertThat(with("tocl.shm.inline", "0").shmInlineBytes()).isZero();
        assertThat(with("tocl.shm.direct", "Off").shmDirectBytes()).isEqualTo(Long.MAX_VALUE);
        assertThat(with("tocl.push.buffer", "0").pushedBufferBytes()).isZero();
        assertThat(with("tocl.shm.size", "1MiB").shmSizeBytes()).isEqualTo(1 << 20);
        assertThat(with("tocl.mailbox.size", "4KiB").mailboxBytes()).isEqualTo(4096);
        assertThat(with("tocl.peer.timeout", "1ms").peerTimeoutNs()).isEqualTo(1_000_000);
    }

    @Test
    void pathsBecomeAbsolute() {
        assertThat(with("tocl.directory", "ZK://127.0.0.1, [::1]:99/a/b/").zooKeeper())
                .hasToString("zk://127.0.0.1:2181,[::1]:99/a/b");
        assertThat(with("tocl.directory", "zk://localhost").zooKeeper()).hasToString("zk://localhost:2181/tocl");
        assertThat(with("tocl.directory", "here").directory())
                .isEqualTo(Path.of("here").toAbsolutePath());
        assertThat(with("tocl.aeron.dir", "driver").aeronDir())
                .isEqualTo(Path.of("driver").toAbsolutePath());
        assertThat(with("tocl.secret.file", "~/key").secretFile())
                .isEqualTo(Path.of(System.getProperty("user.home"), "key"));
    }

    @Test
    void aFileIsNoFolder() throws IOException {
        String file = Files.createFile(folder.resolve("file")).toString();
        assertRefused(() -> with("tocl.directory", file), file, "it is a file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        tocl.shm.size     | 1023KiB                  | at least 1MiB
        tocl.shm.size     | 64                       | no unit
        tocl.shm.size     | 64MiBs                   | mean '64MiB'
        tocl.shm.size     | 1,5GiB                   | comma
        tocl.shm.size     | 16777217TiB              | at most 1024TiB
        tocl.shm.size     | 18446744073711648768B    | at most 1024TiB
        tocl.shm.inline   | 65KiB                    | at most 64KiB
        tocl.fragment     | 2MiB                     | at most 1MiB
        tocl.mailbox.size | 4095B                    | at least 4KiB
        tocl.late.budget  | -1MiB                    | sign
        tocl.late.budget  | 0.5                      | no unit
        tocl.peer.timeout | 0                        | at least 1ms
        tocl.peer.timeout | 30sec                    | mean '30s'
        tocl.peer.timeout | soon                     | as in 30s
        tocl.push         | 80+                      | give a number
        tocl.push         | zeor                     | mean 'zero'
        tocl.striping     | roundrobin               | mean 'round-robin'
        tocl.wait         | ｂｌｏｃｋ               | mean 'block'
        tocl.native       | of                       | mean 'off'
        tocl.host         | ''                       | empty
        tocl.rank         | 1                        | below tocl.ranks
        tocl.ranks        | two                      | whole number
        tocl.directory    | zk:127.0.0.1             | zk://host:port
        tocl.directory    | zk://127.0.0.1:0/tocl    | no server
        tocl.directory    | zk://127.0.0.1,/tocl     | no server
        tocl.directory    | zk://::1/tocl            | brackets
        tocl.directory    | zk://127.0.0.1/a/../b    | its path
        tocl.directory    | file:///srv/tocl         | URL
        """)
    void aBadValueIsRefused(String key, String text, String cure) {
        assertRefused(() -> with(key, text), key + " = '" + text + "'", "given to join", cure);
    }

    @ParameterizedTest
    @EnumSource(names = {"RAILS", "SHM_SIZE", "WAIT", "PUSH", "PEER_TIMEOUT", "NATIVE", "DIRECTORY"})
    void aRefusalIsOneLineWhateverTheValue(Key key) {
        assertRefused(() -> with(key.text, "a\nb\0" + "c".repeat(100_000)), key.text);
    }

    @Test
    void theManualListsEveryKeyWithItsDefault() throws IOException {
        String manual = Files.readString(Path.of("../docs/settings.md"));
        for (Key key : Key.values()) {
            assertThat(manual).contains("| `" + key.text + "` | " + (key.fallback == null ? "" : "`" + key.fallback));
        }
    }

    private Settings with(String key, String text) {
        return Settings.of(new Origins(Map.of(key, text), new Properties(), Map.of(), folder.resolve("none")));
    }
}
