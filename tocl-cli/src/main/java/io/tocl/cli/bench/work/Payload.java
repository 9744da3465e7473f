package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;

/**
 * Writes and checks what the benchmarks send. A payload starts with a stamp, its number in the conversation, which is
 * cheap enough to check on every message. The rest is the body, which is checked between rounds.
 */
public final class Payload {
    private static final long EVERY_BYTE = 0x0101_0101_0101_0101L;
    private static final long SCRAMBLE = 0x9E37_79B9_7F4A_7C15L;

    private Payload() {}

    /** Writes the number of a message. */
    public static void stamp(MemorySegment payload, long number) {
        if (payload.byteSize() >= Long.BYTES) {
            payload.set(JAVA_LONG_UNALIGNED, 0, number);
        } else if (payload.byteSize() > 0) {
            payload.fill((byte) number);
        }
    }

    /** Throws unless the message has this number. */
    public static void checkStamp(MemorySegment payload, long number) {
        long size = payload.byteSize();
        if (size >= Long.BYTES
                ? payload.get(JAVA_LONG_UNALIGNED, 0) != number
                : size > 0 && payload.get(JAVA_BYTE, size - 1) != (byte) number) {
            throw damaged(number);
        }
    }

    /** Fills all but the stamp with a pattern that depends on {@code seed} and on the offset. */
    public static void fillBody(MemorySegment payload, long seed) {
        long size = payload.byteSize();
        long at = Long.BYTES;
        for (; at <= size - Long.BYTES; at += Long.BYTES) {
            payload.set(JAVA_LONG_UNALIGNED, at, word(seed, at));
        }
        for (; at < size; at++) {
            payload.set(JAVA_BYTE, at, (byte) word(seed, at));
        }
    }

    /** Throws unless the body is what {@link #fillBody} wrote. */
    public static void checkBody(MemorySegment payload, long seed) {
        long size = payload.byteSize();
        long difference = 0;
        long at = Long.BYTES;
        for (; at <= size - Long.BYTES; at += Long.BYTES) {
            difference |= payload.get(JAVA_LONG_UNALIGNED, at) ^ word(seed, at);
        }
        for (; at < size; at++) {
            difference |= payload.get(JAVA_BYTE, at) ^ (byte) word(seed, at);
        }
        if (difference != 0) {
            throw damaged(seed);
        }
    }

    /** Reads and writes every byte: each must be the low byte of {@code number}, and becomes that of the next. */
    static void touch(MemorySegment payload, long number) {
        long expected = (number & 0xFF) * EVERY_BYTE;
        long next = ((number + 1) & 0xFF) * EVERY_BYTE;
        long size = payload.byteSize();
        long words = size / Long.BYTES;
        long difference = 0;
        for (long i = 0; i < words; i++) {
            difference |= payload.getAtIndex(JAVA_LONG_UNALIGNED, i) ^ expected;
            payload.setAtIndex(JAVA_LONG_UNALIGNED, i, next);
        }
        for (long at = words * Long.BYTES; at < size; at++) {
            difference |= payload.get(JAVA_BYTE, at) ^ (byte) expected;
            payload.set(JAVA_BYTE, at, (byte) next);
        }
        if (difference != 0) {
            throw damaged(number);
        }
    }

    private static long word(long seed, long at) {
        return (seed + at) * SCRAMBLE;
    }

    /** Returns what to throw for a message that is not as it was sent. */
    public static Failure damaged(long number) {
        return new Failure("message " + number + " arrived damaged or out of order");
    }
}
