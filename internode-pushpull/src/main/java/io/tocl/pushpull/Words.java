package io.tocl.pushpull;

import io.tocl.rail.Wire;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;

/**
 * Frames and records are made of little-endian 64-bit words, some of which hold two 32-bit halves. They are written to
 * plain arrays and read a word at a time, because each access to a segment is slow until it is compiled, and slow to
 * compile.
 */
final class Words {
    private static final boolean SWAPPED = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;

    private Words() {}

    static long of(int low, int high) {
        return Integer.toUnsignedLong(low) | (long) high << Integer.SIZE;
    }

    static int low(long word) {
        return (int) word;
    }

    static int high(long word) {
        return (int) (word >>> Integer.SIZE);
    }

    static void put(long[] words, long offset, long word) {
        words[(int) (offset >>> 3)] = SWAPPED ? Long.reverseBytes(word) : word;
    }

    static long get(long[] words, long offset) {
        long word = words[(int) (offset >>> 3)];
        return SWAPPED ? Long.reverseBytes(word) : word;
    }

    static long get(MemorySegment buffer, long offset) {
        return buffer.get(Wire.LONG, offset);
    }
}
