package io.tocl.durable;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * Appends to one segment through Chronicle Queue: the only class that uses it. One thread at a time calls.
 *
 * <p>Chronicle makes the file in an empty folder, from where it is moved to its place. So Chronicle never meets an old
 * file or lock, on which it would wait or crash if that were torn. The file is a single block, mapped on a thread that
 * nobody interrupts. Its pages are reserved before Chronicle touches them, since a hole on a full disk ends in SIGBUS.
 */
final class Appender {
    private static final String NURSERY = "appender";
    private static final String METADATA = "metadata.cq4t";
    private static final String FIRST_FILE = "19700101F.cq4";
    private static final int METADATA_BYTES = 8 << 10;

    /** A document must fit a quarter of a block. */
    private static final int LEAST_BLOCK_BYTES = 8 << 20;

    /** Small index documents, which still allow 16 million records in a file. */
    private static final int INDEX_SIZE = 256;

    /** Room for what Chronicle writes besides a record: its header, and index documents. */
    private static final int SLACK_BYTES = 16 << 10;

    private static final int MOST_AHEAD_BYTES = 1 << 20;

    private final Path nursery;
    private final RandomAccessFile file;
    private final ChronicleQueue queue;
    private final ExcerptAppender appender;

    /** Chronicle copies native memory at once, but an array word by word and with checks. */
    private final Bytes<Void> staged = Bytes.allocateElasticDirect();

    private int reserved = SLACK_BYTES;

    private Appender(Path nursery, RandomAccessFile file, ChronicleQueue queue, ExcerptAppender appender) {
        this.nursery = nursery;
        this.file = file;
        this.queue = queue;
        this.appender = appender;
        staged.singleThreadedCheckDisabled(true);
    }

    /** Makes {@code target}, for records that start before {@code mostBytes}. The thread must not be interrupted. */
    static Appender create(Path target, int mostBytes) throws IOException {
        Path nursery = target.resolveSibling(NURSERY);
        clear(nursery);
        Disk.createFolder(nursery);
        Disk.reserve(nursery.resolve(METADATA), METADATA_BYTES);
        ChronicleQueue queue = SingleChronicleQueueBuilder.binary(nursery)
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(() -> 0)
                .epoch(0) // or a system property of the application would choose it
                .blockSize(Math.max(LEAST_BLOCK_BYTES, mostBytes + 2 * Entries.MOST_PAYLOAD_BYTES))
                .indexCount(INDEX_SIZE)
                .indexSpacing(INDEX_SIZE)
                .syncMode(SyncMode.NONE)
                .build();
        try {
            ExcerptAppender appender = queue.createAppender();
            appender.singleThreadedCheckDisabled(true);
            Disk.reserve(nursery.resolve(FIRST_FILE), SLACK_BYTES);
            try (DocumentContext mapsTheFile = appender.writingDocument()) {
                mapsTheFile.rollbackOnClose();
            }
            Files.move(nursery.resolve(FIRST_FILE), target, StandardCopyOption.ATOMIC_MOVE);
            return new Appender(nursery, Disk.openToWrite(target), queue, appender);
        } catch (IOException | RuntimeException e) {
            queue.close();
            throw e;
        }
    }

    /** Takes the disk space for a record of this size after {@code end}. If that fails, nothing has changed. */
    void reserve(int end, int recordBytes) throws IOException {
        int needed = end + recordBytes + SLACK_BYTES;
        if (needed > reserved) {
            int wanted = Math.ceilDiv(needed + Math.min(end, MOST_AHEAD_BYTES), SLACK_BYTES) * SLACK_BYTES;
            Disk.reserve(file, reserved, wanted);
            reserved = wanted;
        }
    }

    /** Appends what lies before the buffer's position, and returns where it ends in the file. */
    @SuppressWarnings("ByteBufferBackingArray") // Disk.buffer made it
    int append(ByteBuffer record) {
        appender.writeBytes(staged.clear().write(record.array(), 0, record.position()));
        return (int) Objects.requireNonNull(appender.wire()).bytes().writePosition();
    }

    /** Unmaps the file. The thread must not be interrupted. */
    void close() {
        Disk.closeQuietly(queue);
        Disk.closeQuietly(file);
        Disk.closeQuietly(staged::releaseLast);
        Disk.closeQuietly(() -> clear(nursery));
    }

    private static void clear(Path nursery) throws IOException {
        Files.deleteIfExists(nursery.resolve(METADATA));
        Files.deleteIfExists(nursery.resolve(FIRST_FILE));
    }
}
