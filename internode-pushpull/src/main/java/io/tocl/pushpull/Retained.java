package io.tocl.pushpull;

import io.tocl.rail.Wire;
import java.lang.foreign.MemorySegment;

/**
 * The records that the other side has not acknowledged, in one stretch of memory, addressed by position in the stream.
 * It starts over at the front whenever it runs empty, so light traffic stays in a few cache lines.
 */
final class Retained {
    private static final int MIN_CAPACITY_BYTES = 16 * 1024;

    private MemorySegment memory = allocate(MIN_CAPACITY_BYTES);
    /** The position of the first byte of the memory. */
    private long base;

    private long start;
    private long end;
    private long endAtLastTrim;

    MemorySegment memory() {
        return memory;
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
            MemorySegment moved = capacity == memory.byteSize() ? memory : allocate(capacity);
            MemorySegment.copy(memory, start - base, moved, 0, bytes());
            memory = moved;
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
        if (limit >= end) {
            return end;
        }
        for (long at = from; ; ) {
            long next = at + Records.bytes(memory.get(Wire.INT, at - base));
            if (next > limit) {
                return at;
            }
            at = next;
        }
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
            memory = allocate(MIN_CAPACITY_BYTES);
        }
        endAtLastTrim = end;
    }

    private static MemorySegment allocate(long bytes) {
        return MemorySegment.ofArray(new long[(int) (bytes / Long.BYTES)]);
    }
}
