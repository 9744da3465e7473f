package io.tocl.durable;

import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.wire.DocumentContext;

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
        Tocl tocl = cluster.join(Route.SAME_HOST);
        try (Warnings warnings = new Warnings();
                DurableSender out = DurableSender.open(tocl, "crawler", folder.resolve("outbox"));
                DurableMailbox in = DurableMailbox.open(tocl, "indexer", folder.resolve("inbox"))) {
            Delivery first = Mail.expect(in, 1, SIZE);
            assertThat(first.id()).isEqualTo("FIXTURE_ID");
            assertThat(first.sender()).isEqualTo("crawler");
            Mail.take(in, 3, 5, SIZE);
            assertThat(Arrays.equals(in.poll(PATIENCE).toByteArray(), new byte[MIB + 1])).isTrue();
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
        try (ChronicleQueue queue = ChronicleQueue.singleBuilder(OutboxFolder.queueFor(folder, "indexer")).build();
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
