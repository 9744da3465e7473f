package io.tocl.cli.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.cli.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** {@code tocl journal} on the stored folders of durable mail, and {@code tocl bench durable}. */
class JournalTest {
    private static final Path STORED = Shell.ROOT.resolve("durable-mailbox/src/test/resources/format-1");
    private static final int LARGE_BYTES = (1 << 20) + 1;

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void unpack() throws IOException {
        shell = new Shell(folder)
                .with("TOCL_DIRECTORY", folder.resolve("directory").toString());
        try (Stream<Path> files = Files.walk(STORED)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = STORED.relativize(file).toString();
                Path copy = folder.resolve(name.replace(".gz", ""));
                Files.createDirectories(copy.getParent());
                try (InputStream content = Files.newInputStream(file)) {
                    Files.copy(name.endsWith(".gz") ? new GZIPInputStream(content) : content, copy);
                }
            }
        }
    }

    @Test
    void showsWhatWaits() throws Exception {
        assertThat(shell.tocl("journal", "backlog", "outbox").success().lines().skip(1))
                .singleElement()
                .asString()
                .matches("crawler +indexer +6 +" + (5 * 40 + LARGE_BYTES) + " .*");
        assertThat(tagsIn(shell.tocl("journal", "list", "inbox", "--json"))).containsExactly(1, 3);
        Shell.Result page = shell.tocl("journal", "list", "outbox", "--skip", "1", "--limit", "2", "--json");
        assertThat(tagsIn(page)).containsExactly(1, 2);
        assertThat(page.err()).contains("--skip 3");
        assertThat(tagsIn(shell.tocl("journal", "list", "recording", "--tag", "1", "--json")))
                .containsExactly(1);
    }

    @Test
    void replaysInOrder() throws Exception {
        Map<String, String> settings = Map.of(
                "tocl.directory", folder.resolve("directory").toString(),
                "tocl.shm.dir", folder.resolve("shm").toString());
        try (Tocl tocl = Tocl.join("again", settings);
                Mailbox me = tocl.enroll("debugger")) {
            Process replay = shell.start("journal", "replay", "outbox", "debugger", "--cluster", "again");
            for (int tag = 0; tag < 6; tag++) {
                try (Message next = me.poll(Address.ANY, Mailbox.ANY_TAG, Duration.ofSeconds(100))) {
                    assertThat(next).as(shell.errors()).isNotNull();
                    assertThat(next.tag()).isEqualTo(tag);
                    assertThat(next.toByteArray()).hasSize(tag < 5 ? 40 : LARGE_BYTES);
                }
            }
            assertThat(shell.finish(replay).success()).contains("Replayed 6 messages");
        }
    }

    @Test
    void damageAndMisuseAreOneLine() throws Exception {
        Path file = folder.resolve("recording/19700101F.cq4");
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length - 20] ^= 1;
        Files.write(file, bytes);

        assertThat(shell.tocl("journal", "backlog", "recording").complaint(1))
                .contains("19700101F.cq4", "at byte", "--skip-damage");
        assertThat(tagsIn(shell.tocl("journal", "list", "recording", "--skip-damage", "--json")))
                .containsExactly(0);
        assertThat(shell.tocl("journal", "list", "nowhere").complaint(2)).contains("no such folder");
        assertThat(shell.tocl("journal", "list", ".").complaint(1)).contains("is no outbox, inbox or recording");
    }

    @Test
    void theBenchmarkGivesItsFigures() throws Exception {
        assertThat(figuresOf("--senders 4 --warmup 0ms --round-time 50ms")).containsExactly("stored");
        assertThat(figuresOf("--backlog 1000")).containsExactly("live heap", "restart");
        shell.assertNothingLeft();
    }

    private List<String> figuresOf(String options) throws Exception {
        JsonNode results = shell.tocl(("bench durable --rounds 1 --json " + options).split(" ", -1))
                .json()
                .required("results");
        assertThat(results).allMatch(result -> result.requiredAt("/value/max").asDouble() > 0);
        return results.valueStream()
                .map(result -> result.required("figure").asString())
                .toList();
    }

    private static List<Integer> tagsIn(Shell.Result listing) {
        return listing.json()
                .valueStream()
                .map(line -> line.required("tag").asInt())
                .toList();
    }
}
