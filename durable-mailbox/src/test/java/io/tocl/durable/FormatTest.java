package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.wire.DocumentContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The stored format. The folders in {@code format-1} are never rewritten: every release must open them. */
class FormatTest {
    private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");
    private static final int SIZE = 40;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    /**
     * The sender has stored 0 to 4 and then a large message, and was killed. The inbox has 0 to 3, of which the sender
     * does not know, and has acknowledged 0 and 2. The recording has 0 and 1.
     */
    @Test
    void format1StillOpens() throws Exception {
        cluster.allowUndelivered();
        Mail.copy(FORMAT_1, folder);
        for (Path packed : Mail.files(folder, ".gz")) {
            try (InputStream content = new GZIPInputStream(Files.newInputStream(packed))) {
                Files.copy(content, Path.of(packed.toString().replaceFirst("\\.gz$", "")));
            }
            Files.delete(packed);
        }
        Tocl tocl = cluster.join(Route.SAME_HOST);
        try (Warnings warnings = new Warnings();
                DurableSender out = DurableSender.open(tocl, "crawler", folder.resolve("outbox"));
                DurableMailbox in = DurableMailbox.open(tocl, "indexer", folder.resolve("inbox"))) {
            Delivery first = Mail.expect(in, 1, SIZE);
            assertThat(first.id()).isEqualTo("467cb4b560b64347-1a2a74ede4c00001");
            assertThat(first.sender()).isEqualTo("crawler");
            Mail.take(in, 3, 5, SIZE);
            assertThat(Arrays.equals(in.poll(PATIENCE).toByteArray(), new byte[MIB + 1]))
                    .isTrue();
            Mail.send(out, "indexer", 6, 7, SIZE);
            Mail.take(in, 6, 7, SIZE);
            assertThat(warnings.about(folder)).isEmpty();
        }
        Journal.record(tocl.enroll(), folder.resolve("recording")).close();
        List<StoredMessage> recorded = Mail.read(folder.resolve("recording"));
        assertThat(recorded).hasSize(2);
        Mail.assertIs(recorded.getLast(), 1, SIZE);
    }

    @Test
    void framesKeepTheirBytes() {
        Source source = new Source(0x0102, "ab");
        ByteBuffer entries = Frames.begin(Disk.buffer(44), source.toBytes(), 7).putInt(Frames.NUMBER_AT, 1);
        Entries.put(entries, 8, 5, MemorySegment.ofArray(new byte[] {9, 10}));
        String start = "01000a00" + "01000000" + "0700000000000000" + "0201000000000000" + "6162";
        assertThat(MemorySegment.ofBuffer(entries.flip()).toArray(JAVA_BYTE))
                .isEqualTo(HexFormat.of().parseHex(start + "0800000000000000" + "05000000" + "02000000" + "090a"));
        assertThat(new Frames.Reply(3, "no").toBytes()).isEqualTo(HexFormat.of().parseHex("01000000030000006e6f"));

        FrameReader part = new FrameReader();
        byte[] last =
                HexFormat.of().parseHex(start + "0800000000000000" + "0100100000000000" + "0000100000000000" + "ff");
        assertThat(part.read(Frames.PART, MemorySegment.ofArray(last))).isTrue();
        assertThat(List.of(
                        part.source(), part.tag(), part.previous(), part.lastSequence(), part.length(), part.offset()))
                .isEqualTo(List.of(source, 1, 7L, 8L, MIB + 1L, (long) MIB));
    }

    @Test
    void storedFilesKeepTheirBytes() throws IOException {
        Identity identity = new Identity(Identity.Role.INBOX, 0x0102, "ab", "");
        Source source = new Source(0x0304, "c");
        Segment segment = new Segment(folder, identity, 1);
        Records records = new Records();
        Entries.put(records.begin(source.toBytes(), 18), 8, 5, MemorySegment.ofArray(new byte[] {9, 10}));
        ByteBuffer record = records.finish(segment, 1, 0x0506).flip();
        assertThat(HexFormat.of().formatHex(MemorySegment.ofBuffer(record).toArray(JAVA_BYTE)))
                .isEqualTo("01000900" + "00000000" + "00000000" + "01000000" + "0605000000000000" + "040300000000000063"
                        + "0800000000000000" + "05000000" + "02000000" + "090a" + "00" + "806a5227");

        segment.openAcks(40).add(33, 35);
        segment.closeAcks();
        assertThat(hexOf(folder.resolve("19700102F.acks")))
                .isEqualTo("0100000000000000" + "0000000000000000" + "06000000" + "76118f4e");

        List<Manifest.Listing> listings = List.of(new Manifest.Listing(1, 2, 3, 4, true));
        new ManifestFiles(folder).write(new Manifest(identity, 5, 6, listings, Map.of(source, 7L)), 1);
        assertThat(hexOf(folder.resolve("manifest.2")))
                .isEqualTo("01546f434c647572" + "5f000000" + "03" + "0201000000000000" + "02006162" + "0000"
                        + "0500000000000000" + "0600000000000000"
                        + "01000000" + "0100000000000000" + "02000000" + "03000000" + "0400000000000000" + "01"
                        + "01000000" + "0403000000000000" + "010063" + "0700000000000000" + "c16609c4");
    }

    private static String hexOf(Path file) throws IOException {
        return HexFormat.of().formatHex(Files.readAllBytes(file));
    }

    @Test
    void theFuzzTargetsBearMutationsOfRealInput() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] manifest = Files.readAllBytes(FORMAT_1.resolve("recording/manifest.1"));
        ByteBuffer frame =
                Frames.begin(Disk.buffer(50), new Source(1, "ab").toBytes(), 0).putInt(Frames.NUMBER_AT, 1);
        Entries.put(frame, 8, 5, MemorySegment.ofArray(new byte[8]));
        Records records = new Records();
        Entries.put(records.begin(new Source(1, "ab").toBytes(), 30), 8, 5, MemorySegment.ofArray(new byte[8]));
        ByteBuffer record = records.finish(new Segment(folder, Identity.create(Identity.Role.INBOX, "a", ""), 0), 1, 0);
        Map<Consumer<byte[]>, byte[]> seeds = Map.of(
                ManifestFuzz::fuzzerTestOneInput, Arrays.copyOfRange(manifest, 12, manifest.length - 4),
                FrameFuzz::fuzzerTestOneInput,
                        MemorySegment.ofBuffer(frame.flip()).toArray(JAVA_BYTE),
                SegmentFuzz::fuzzerTestOneInput,
                        MemorySegment.ofBuffer(record.flip()).toArray(JAVA_BYTE));
        seeds.forEach((target, seed) -> {
            for (int at = 0; at < seed.length; at++) {
                byte[] input = seed.clone();
                input[at] = random.nextBoolean() ? -1 : Byte.MAX_VALUE;
                assertThat(catchThrowable(() -> target.accept(input))).isNull();
            }
        });
    }

    @Test
    void aLaterFormatIsRefusedUntouched() throws IOException {
        Path manifest = Mail.copy(FORMAT_1.resolve("inbox"), folder).resolve("manifest.1");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(manifest)).order(ByteOrder.LITTLE_ENDIAN);
        int length = bytes.put(0, (byte) 2).getInt(8);
        CRC32C crc = new CRC32C();
        crc.update(bytes.slice(0, length));
        byte[] later = new byte[bytes.capacity()];
        bytes.putInt(length, (int) crc.getValue()).get(later);
        Files.write(manifest, later);
        assertRefused(() -> DurableMailbox.open(cluster.join(Route.SAME_HOST), "indexer", folder), "format 2", "later");
        assertThat(manifest).hasBinaryContent(later);
    }

    @Test
    void chronicleItselfReadsAQueueAcrossItsFiles() throws Exception {
        try (DurableSender out = DurableSender.open(cluster.join(Route.SAME_HOST), "crawler", folder, Mail.TIGHT)) {
            Mail.send(out, "indexer", 0, 3000, 100);
        }
        assertThat(Mail.files(folder, ".cq4")).hasSizeGreaterThan(2);
        try (ChronicleQueue queue = ChronicleQueue.singleBuilder(OutboxFolder.queueFor(folder, "indexer"))
                        .build();
                ExcerptTailer tailer = queue.createTailer()) {
            for (int i = 0; i < 3000; i++) {
                try (DocumentContext document = tailer.readingDocument()) {
                    assertThat(document.isPresent()).as("document %d", i).isTrue();
                    assertThat(document.wire().bytes().toByteArray()).containsSequence(payload(i, 100));
                }
            }
        }
    }
}
