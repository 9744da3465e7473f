package io.tocl.pushpull;

import java.lang.foreign.MemorySegment;

/**
 * The records that the other side has not acknowledged, in one stretch of memory, addressed by position in the stream.
 * It starts over at the front whenever it runs empty, so light traffic stays in a few cache lines.
 */
final class Retained {
    /** Every idle link keeps this much. */
    private static final int MIN_CAPACITY_BYTES = 2 * 1024;

    private long[] words = new long[MIN_CAPACITY_BYTES / Long.BYTES];
    private MemorySegment memory = MemorySegment.ofArray(words);
    /** The position of the first byte of the memory. */
    private long base;

    private long start;
    private long end;
    private long endAtLastTrim;

    MemorySegment memory() {
        return memory;
    }

    /** Returns the array behind {@link #memory}. */
    long[] words() {
        return words;
    }

    long start() {
        return start;
    }

    long end() {
        return end;
    }

    long bytes() {
        return end - start;
    }

    long offsetOf(long position) {
        return position - base;
    }

    /** Makes room for a record at the end, and returns its offset in {@link #memory}. */
    long reserve(int recordBytes) {
        if (end - base + recordBytes > memory.byteSize()) {
            // Half of the memory stays free after a move, so that each byte is moved about once.
            long capacity = memory.byteSize();
            while (capacity < 2 * bytes() || capacity < bytes() + recordBytes) {
                capacity *= 2;
            }
            long[] old = words;
            if (capacity > memory.byteSize()) {
                allocate(capacity);
            }
            System.arraycopy(old, (int) (start - base) / Long.BYTES, words, 0, (int) bytes() / Long.BYTES);
            base = start;
        }
        return end - base;
    }

    /** Adds the record that was written where {@link #reserve} said. */
    void append(int recordBytes) {
        end += recordBytes;
    }

    /** Returns the last place between records that is not beyond {@code limit}, starting from such a place. */
    long boundary(long from, long limit) {
        return limit >= end ? end : boundary(from, limit, Integer.MAX_VALUE);
    }

    /** Like {@link #boundary(long, long)}, and at most so many records on. */
    long boundary(long from, long limit, int mostRecords) {
        if (limit >= end && end - from <= (long) mostRecords * Records.CONTROL_BYTES) {
            return end;
        }
        long at = from;
        for (int count = 0; count < mostRecords && at < end; count++) {
            long next = at + Records.bytes(Words.low(Words.get(words, at - base)));
            if (next > limit) {
                break;
            }
            at = next;
        }
        return at;
    }

    /** Forgets the records before {@code position}. */
    void release(long position) {
        start = position;
        if (start == end) {
            base = start;
        }
    }

    /** Gives back what it had grown by, if little was added since the last call. */
    void trim() {
        if (start == end && end - endAtLastTrim < MIN_CAPACITY_BYTES && memory.byteSize() > MIN_CAPACITY_BYTES) {
            allocate(MIN_CAPACITY_BYTES);
        }
        endAtLastTrim = end;
    }

    private void allocate(long bytes) {
        words = new long[(int) (bytes / Long.BYTES)];
        memory = MemorySegment.ofArray(words);
    }
}
