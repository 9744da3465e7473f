package io.tocl.durable;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The segment that takes new records. Only the holder of the store's lock uses it. */
final class Head {
    /** A segment is sealed early if its messages are shorter than this, on average. */
    private static final int BYTES_PER_MESSAGE = 64;

    final Segment segment;
    private final Appender appender;
    private final int mostBytes;
    private final int mostMessages;

    private Head(Segment segment, Appender appender, int mostBytes, int mostMessages) {
        this.segment = segment;
        this.appender = appender;
        this.mostBytes = mostBytes;
        this.mostMessages = mostMessages;
    }

    /** Makes the files of a segment that is full at {@code mostBytes}. The thread must not be interrupted. */
    static Head create(Segment segment, int mostBytes) throws IOException {
        int mostMessages = mostBytes / BYTES_PER_MESSAGE;
        int capacity = mostMessages + Entries.MOST_COUNT;
        try {
            segment.openAcks(capacity);
            segment.grow(0, 0, Acks.bytesFor(capacity));
            return new Head(segment, Appender.create(segment.file(), mostBytes), mostBytes, mostMessages);
        } catch (IOException | RuntimeException e) {
            Disk.closeQuietly(segment::delete);
            throw e instanceof IOException failure ? failure : new IOException(e); // Chronicle's are unchecked
        }
    }

    boolean isFull() {
        return segment.bytes() >= mostBytes || segment.count() >= mostMessages;
    }

    /** Takes the disk space for a record. */
    void reserve(int recordBytes) throws IOException {
        appender.reserve(segment.end(), recordBytes);
    }

    /** Appends a record for which space is reserved, and returns what it takes of the quota. */
    long append(ByteBuffer record, int messages, long largeBytes) {
        long before = segment.bytes();
        segment.grow(appender.append(record), messages, largeBytes);
        return segment.bytes() - before;
    }

    /** Ends the file, and gives back the space that was reserved. The thread must not be interrupted. */
    void finish() {
        appender.close();
        Disk.closeQuietly(() -> Recovery.finish(segment, false));
    }
}
