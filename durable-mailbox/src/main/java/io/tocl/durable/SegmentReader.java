package io.tocl.durable;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * Reads the records of a segment's file in order, and checks each. Chronicle's own reader is no use here: it takes a
 * zeroed length for the end of the queue, and follows a damaged one into memory that may crash the JVM. One thread at a
 * time uses it.
 *
 * <p>The file is a row of documents, each at a multiple of 4 and led by a little-endian word. That holds its length, a
 * bit for Chronicle's own documents, and a bit for one that is not complete. Both bits with no length end the file.
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class SegmentReader implements AutoCloseable {
    static final int END_OF_FILE = 0xC000_0000;

    private static final int CHRONICLES_OWN = 0x4000_0000;
    private static final int LEAST_READ_BYTES = 64 << 10;

    private final Segment segment;
    private final RandomAccessFile file;
    private final CRC32C crc = new CRC32C();
    private ByteBuffer window = Disk.buffer(LEAST_READ_BYTES);
    private int windowStart;
    private int windowEnd;
    private int position;
    private int ordinal;
    private int recordAt;
    private String problem = "";

    SegmentReader(Segment segment) throws IOException {
        this.segment = segment;
        file = Disk.openToRead(segment.file());
    }

    /** Returns where the next document starts. */
    int position() {
        return position;
    }

    /** Returns the ordinal that the next record must start with. */
    int ordinal() {
        return ordinal;
    }

    int fileBytes() throws IOException {
        return (int) Math.min(file.length(), Integer.MAX_VALUE / 2);
    }

    /** Takes the next record, which must end by {@code limit}. If there is none, stays before what is there instead. */
    boolean next(int limit) throws IOException {
        while (load(position, Integer.BYTES, limit)) {
            int word = window.getInt(position - windowStart);
            int length = word & ~CHRONICLES_OWN;
            if (word != length && length > 0 && length < limit - position) {
                position += Integer.BYTES + Math.ceilDiv(length, Integer.BYTES) * Integer.BYTES;
            } else if (!isRecord(position, limit)) {
                return false;
            } else if (first() != ordinal) {
                return fail("message " + first() + " stands in the place of message " + ordinal);
            } else {
                position += Integer.BYTES + length;
                ordinal += count();
                return true;
            }
        }
        return false;
    }

    /** Describes why {@link #next} found no record. */
    Damage damage() {
        return new Damage(segment.file(), position, problem);
    }

    /** Moves up to the first intact record that lies ahead. If there is none, returns false and stays. */
    boolean skipToIntact(int limit) throws IOException {
        for (int at = nextNonZero(position, limit); at < limit; at = nextNonZero(at + Integer.BYTES, limit)) {
            if (isRecord(at, limit) && first() >= ordinal) {
                moveTo(at, first());
                return true;
            }
        }
        return false;
    }

    void moveTo(int newPosition, int newOrdinal) {
        position = newPosition;
        ordinal = newOrdinal;
    }

    /** Tells whether anything but the mark of the end, and zeros, lies ahead. */
    boolean hasRemains(int limit) throws IOException {
        boolean marked = load(position, Integer.BYTES, limit) && window.getInt(position - windowStart) == END_OF_FILE;
        return nextNonZero(marked ? position + Integer.BYTES : position, limit) < limit;
    }

    /** Tells whether a short stretch holds only zeros. */
    boolean isZero(int from, int to) throws IOException {
        return nextNonZero(from, to) == to;
    }

    /** Returns the buffer that holds the record. It and the offsets below are valid until the reader moves. */
    ByteBuffer bytes() {
        return window;
    }

    int sourceAt() {
        return recordAt + Records.SOURCE_AT;
    }

    int sourceBytes() {
        return window.getShort(recordAt + Records.SOURCE_BYTES_AT);
    }

    int entriesAt() {
        return sourceAt() + sourceBytes();
    }

    int synced() {
        return window.getInt(recordAt + Records.SYNCED_AT);
    }

    int first() {
        return window.getInt(recordAt + Records.FIRST_AT);
    }

    int count() {
        return window.getInt(recordAt + Records.COUNT_AT);
    }

    long timeMs() {
        return window.getLong(recordAt + Records.TIME_AT);
    }

    @Override
    public void close() {
        Disk.closeQuietly(file);
    }

    private boolean isRecord(int at, int limit) throws IOException {
        if (!load(at, Integer.BYTES + Records.LEAST_BYTES, limit)) {
            return false;
        }
        int length = window.getInt(at - windowStart);
        if (length < Records.LEAST_BYTES || length > Records.MOST_BYTES || length % Integer.BYTES != 0) {
            return fail("no complete record starts there");
        }
        if (window.get(at - windowStart + Integer.BYTES) != Records.VERSION) {
            return fail("the record has an unknown version");
        }
        if (!load(at, Integer.BYTES + length, limit)) {
            return false;
        }
        recordAt = at - windowStart + Integer.BYTES;
        int checked = length - Integer.BYTES;
        int checksum = Records.checksum(crc, window.array(), recordAt, checked, segment.salt);
        if (checksum != window.getInt(recordAt + checked)) {
            return fail("the record fails its checksum");
        }
        boolean wellFormed = (sourceBytes() == 0 || sourceBytes() >= Long.BYTES)
                && first() < Segment.MOST_MESSAGES
                && Entries.end(window, entriesAt(), recordAt + checked, count(), true) >= 0;
        return wellFormed || fail("the record is malformed");
    }

    /** Returns the first multiple of 4 from {@code from} on whose word is not 0, or else the limit. */
    private int nextNonZero(int from, int limit) throws IOException {
        int at = from;
        while (load(at, 1, limit)) {
            int zeros = Disk.leadingZeros(window.array(), at - windowStart, Math.min(windowEnd, limit) - windowStart);
            at += zeros;
            if (at < Math.min(windowEnd, limit) && window.get(at - windowStart) != 0) {
                return at - at % Integer.BYTES;
            }
        }
        return limit;
    }

    /** Brings a stretch of the file into the window. Never reads beyond the limit, where a writer may be at work. */
    private boolean load(int at, int bytes, int limit) throws IOException {
        if (bytes > limit - at) {
            return fail("the record runs past the end of the messages");
        }
        if (at < windowStart || at + bytes > windowEnd) {
            if (bytes > window.capacity()) {
                window = Disk.buffer(bytes + LEAST_READ_BYTES);
            }
            windowStart = at;
            windowEnd = at; // in case the read throws
            windowEnd += Disk.read(file, at, window.array(), 0, Math.min(window.capacity(), limit - at));
        }
        return at + bytes <= windowEnd || fail("the file is cut short");
    }

    private boolean fail(String reason) {
        problem = reason;
        return false;
    }
}
