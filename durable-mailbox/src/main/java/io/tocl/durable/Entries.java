package io.tocl.durable;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;

/**
 * The layout of one message, the same in a record and on the way to an inbox. Numbers are little-endian.
 *
 * <pre>
 * 0            8        12          16
 * sequence:64  tag:32   length:32   payload
 * sequence:64  tag:32   -1          length:64 salt:64     stored only: its payload is a {@link LargeFile}
 * </pre>
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class Entries {
    static final int HEADER_BYTES = 16;

    static final int LARGE_BYTES = HEADER_BYTES + 2 * Long.BYTES;

    /** A longer payload gets a file of its own. */
    static final int MOST_PAYLOAD_BYTES = 1 << 20;

    /** The most in one record or frame. */
    static final int MOST_COUNT = 4096;

    /** The most that those take together. */
    static final int MOST_BYTES = HEADER_BYTES + MOST_PAYLOAD_BYTES;

    private static final int TAG_AT = 8;
    private static final int LENGTH_AT = 12;
    private static final int LARGE = -1;

    private Entries() {}

    static void put(ByteBuffer out, long sequence, int tag, MemorySegment payload) {
        int length = (int) payload.byteSize();
        out.putLong(sequence).putInt(tag).putInt(length);
        MemorySegment.copy(payload, JAVA_BYTE, 0, out.array(), out.position(), length);
        out.position(out.position() + length);
    }

    static void putLarge(ByteBuffer out, long sequence, int tag, Draft draft) {
        out.putLong(sequence).putInt(tag).putInt(LARGE).putLong(draft.length).putLong(draft.salt);
    }

    static long sequence(ByteBuffer bytes, int at) {
        return bytes.getLong(at);
    }

    static int tag(ByteBuffer bytes, int at) {
        return bytes.getInt(at + TAG_AT);
    }

    static boolean isLarge(ByteBuffer bytes, int at) {
        return bytes.getInt(at + LENGTH_AT) == LARGE;
    }

    static long length(ByteBuffer bytes, int at) {
        return isLarge(bytes, at) ? bytes.getLong(at + HEADER_BYTES) : bytes.getInt(at + LENGTH_AT);
    }

    static long salt(ByteBuffer bytes, int at) {
        return bytes.getLong(at + HEADER_BYTES + Long.BYTES);
    }

    /**
     * Returns where {@code count} entries end, or -1 unless they are well formed, in order, and within {@code limit}.
     * Only a record may hold large ones.
     */
    static int end(ByteBuffer bytes, int from, int limit, int count, boolean stored) {
        int at = from;
        long last = 0;
        for (int left = count; left > 0; left--) {
            if (limit - at < HEADER_BYTES || tag(bytes, at) < 0 || sequence(bytes, at) <= last) {
                return -1;
            }
            boolean fits = isLarge(bytes, at)
                    ? stored && limit - at >= LARGE_BYTES && LargeFile.isLength(length(bytes, at))
                    : length(bytes, at) >= 0 && length(bytes, at) <= limit - at - HEADER_BYTES;
            if (!fits) {
                return -1;
            }
            last = sequence(bytes, at);
            at += size(bytes, at);
        }
        return count > 0 && count <= MOST_COUNT ? at : -1;
    }

    /** Returns the distance to the next entry. */
    static int size(ByteBuffer bytes, int at) {
        return isLarge(bytes, at) ? LARGE_BYTES : HEADER_BYTES + bytes.getInt(at + LENGTH_AT);
    }
}
