package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders that a crash has torn, or that were changed afterwards. */
class DamageTest {
    private static final int COUNT = 10;
    private static final int SIZE = 700;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    private final Warnings warnings = new Warnings();
    private Tocl tocl;

    @BeforeEach
    void join() {
        cluster.allowUndelivered();
        tocl = cluster.join(Route.SAME_HOST);
    }

    @AfterEach
    void stopListening() {
        warnings.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flipped", "zeroed", "truncated"})
    void aTornTailIsCutOffAndReportedOnce(String how) throws Exception {
        Path file = onlySegment(killedOutbox());
        int at = Mail.find(file, COUNT - 1, SIZE) + 100;
        switch (how) {
            case "flipped" -> Mail.flip(file, at);
            case "zeroed" -> Mail.overwrite(file, at, new byte[SIZE]);
            default -> Files.write(file, Arrays.copyOf(Files.readAllBytes(file), at));
        }
        outbox("killed", Mail.TIGHT).close();
        try (DurableSender out = outbox("killed", Mail.TIGHT);
                DurableMailbox in = inbox(Mail.TIGHT)) {
            Mail.send(out, "indexer", 100, 101, SIZE);
            Mail.take(in, 0, COUNT - 1, SIZE);
            Mail.take(in, 100, 101, SIZE);
        }
        assertThat(warnings.about(file)).singleElement().asString().contains("torn tail from byte");
    }

    @Test
    void aLostSectorIsATornTailOnlyIfNothingSaysThatItWasSynced() throws IOException {
        Identity identity = Identity.create(Identity.Role.OUTBOX_QUEUE, "crawler", "indexer");
        for (boolean synced : new boolean[] {false, true}) {
            Head head = Head.create(new Segment(folder, identity, synced ? 1 : 0), MIB);
            Records records = new Records();
            for (int i = 0; i < COUNT; i++) {
                Entries.put(records.begin(new byte[0], 2 * SIZE), i + 1, i, MemorySegment.ofArray(payload(i, SIZE)));
                head.reserve(2 * SIZE);
                head.append(records.finish(head.segment, 1, 0), 1, 0);
                if (synced) {
                    head.segment.sync();
                }
            }
            head.finish();
            int at = Mail.find(head.segment.file(), 4, SIZE);
            Mail.overwrite(head.segment.file(), (at / 512 + 1) * 512L, new byte[512]);
            Segment found = Recovery.scan(folder, identity, head.segment.number, new Marks(Map.of()));
            assertThat(found.count()).isEqualTo(synced ? COUNT : 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"out", "killed"})
    void damageInAnOutboxStopsTheMailUntilItIsGivenUp(String which) throws Exception {
        killedOutbox();
        Path file = onlySegment(folder.resolve(which));
        int at = Mail.find(file, 4, SIZE);
        Mail.flip(file, at + 9);
        int recordAt = at - Entries.HEADER_BYTES - Records.SOURCE_AT - Integer.BYTES;
        try (DurableMailbox in = inbox(Mail.TIGHT)) {
            try (DurableSender out = outbox(which, Mail.TIGHT)) {
                assertRefused(() -> out.flush(PATIENCE), file.toString(), "at byte " + recordAt, "withSkipDamage");
                Mail.take(in, 0, 4, SIZE);
                assertThat(in.poll(Duration.ZERO)).isNull();
            }
            try (DurableSender out = outbox(which, Mail.TIGHT.withSkipDamage(true))) {
                out.flush(PATIENCE);
                Mail.take(in, 5, COUNT, SIZE);
            }
        }
        assertThat(warnings.about(file).getLast()).contains("1 messages are given up");
    }

    @Test
    void damageInAnInboxFailsEachPollUntilItIsGivenUp() throws Exception {
        try (DurableSender out = outbox("out", Mail.TIGHT);
                DurableMailbox _ = inbox(Mail.TIGHT)) {
            for (int i = 0; i < 3; i++) {
                Mail.send(out, "indexer", i, i + 1, SIZE);
                out.flush(PATIENCE);
            }
        }
        Path file = onlySegment(folder.resolve("in"));
        Mail.flip(file, Mail.find(file, 1, SIZE));
        try (DurableMailbox in = inbox(Mail.TIGHT)) {
            Mail.take(in, 0, 1, SIZE);
            assertRefused(in::take, file.toString(), "at byte", "checksum");
            assertRefused(in::take, file.toString());
        }
        try (DurableMailbox in = inbox(Mail.TIGHT.withSkipDamage(true))) {
            Mail.take(in, 2, 3, SIZE);
        }
        assertThat(file).doesNotExist();
    }

    @Test
    void noChangedByteCostsAMessageInSilence() throws Exception {
        try (DurableSender out = outbox("out", Mail.TIGHT)) {
            Mail.send(out, "indexer", 0, 3, 20);
        }
        Path file = onlySegment(folder.resolve("out"));
        byte[] intact = Files.readAllBytes(file);
        int refused = 0;
        for (int at : IntStream.concat(IntStream.range(0, 4), IntStream.range(intact.length - 220, intact.length))
                .toArray()) {
            for (int changed : new int[] {0, intact[at] ^ 0x40}) {
                Mail.overwrite(file, at, new byte[] {(byte) changed});
                try {
                    List<StoredMessage> read = Mail.read(folder.resolve("out"));
                    assertThat(read).hasSize(3);
                    IntStream.range(0, 3).forEach(i -> Mail.assertIs(read.get(i), i, 20));
                } catch (ToclException e) {
                    assertThat(e).hasMessageContainingAll(file.toString(), "at byte");
                    refused++;
                }
            }
            Mail.overwrite(file, 0, intact);
        }
        assertThat(refused).isGreaterThan(3 * 68);
    }

    @Test
    void aMissingFileAndADamagedLargeMessageAreReported() throws Exception {
        try (DurableSender out = outbox("out", Mail.PERIODIC)) {
            Mail.send(out, "indexer", 0, 1, SIZE);
        }
        Path file = onlySegment(folder.resolve("out"));
        try (DurableSender out = outbox("out", Mail.PERIODIC)) {
            Mail.send(out, "indexer", 1, 2, 3 * MIB);
            Mail.send(out, "indexer", 2, 3, SIZE);
        }
        Path large = Mail.files(folder, ".large").getFirst();
        Mail.flip(large, 2 * MIB);
        try (DurableMailbox in = inbox(Mail.PERIODIC)) {
            Path aside = Files.move(file, folder.resolve("aside"));
            try (DurableSender out = outbox("out", Mail.PERIODIC)) {
                assertRefused(() -> out.flush(PATIENCE), file.toString(), "missing");
            }
            Files.move(aside, file);
            try (DurableSender out = outbox("out", Mail.PERIODIC)) {
                assertRefused(() -> out.flush(PATIENCE), large.toString(), "at byte " + (MIB + 8));
            }
            try (DurableSender out = outbox("out", Mail.PERIODIC.withSkipDamage(true))) {
                out.flush(PATIENCE);
            }
            Mail.take(in, 0, 1, SIZE);
            Mail.take(in, 2, 3, SIZE);
            assertThat(Mail.files(folder, ".draft")).isEmpty();
        }
    }

    @Test
    void oneManifestIsEnoughAndWithoutAnyNothingIsTouched() throws Exception {
        Path file = onlySegment(killedOutbox());
        Mail.flip(file.resolveSibling("manifest.1"), 20);
        outbox("killed", Mail.TIGHT).close();
        assertThat(warnings.about(file.resolveSibling("manifest.1"))).hasSize(1);
        assertThat(Mail.read(folder.resolve("killed"))).hasSize(COUNT);
        Mail.flip(file.resolveSibling("manifest.1"), 20);
        Files.delete(file.resolveSibling("manifest.2"));
        assertRefused(() -> outbox("killed", Mail.TIGHT), "manifest.1 and manifest.2");
        assertThat(file).exists();
    }

    /** Fills the outbox "out", and returns a copy of it from before its close. */
    private Path killedOutbox() throws Exception {
        try (DurableSender out = outbox("out", Mail.TIGHT)) {
            Mail.send(out, "indexer", 0, COUNT, SIZE);
            return Mail.copy(folder.resolve("out"), folder.resolve("killed"));
        }
    }

    private static Path onlySegment(Path folder) {
        assertThat(Mail.files(folder, ".cq4")).hasSize(1);
        return Mail.files(folder, ".cq4").getFirst();
    }

    private DurableSender outbox(String subfolder, DurableOptions options) {
        return DurableSender.open(tocl, "crawler", folder.resolve(subfolder), options);
    }

    private DurableMailbox inbox(DurableOptions options) {
        return DurableMailbox.open(tocl, "indexer", folder.resolve("in"), options);
    }
}
