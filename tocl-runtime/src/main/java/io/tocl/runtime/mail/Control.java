package io.tocl.runtime.mail;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * A message between the runtimes of two processes. It goes whole, from mailbox 0, with the kind as its tag and two
 * little-endian words as its payload.
 */
record Control(int kind, long first, long second) {
    /** [count]: messages that cost this much in all have reached their mailboxes, or were bounced before. */
    static final int CREDIT = 1;
    /** Send credit now: a flush is waiting. */
    static final int FLUSH = 2;
    /** [mailbox]: it is full, so send it only envelopes. */
    static final int PAUSE = 3;
    /** [mailbox]: it has room again. */
    static final int RESUME = 4;
    /** [source, target]: a message found no such mailbox. */
    static final int BOUNCE = 5;

    /** [mailbox]: tell me when it has ended. */
    static final int WATCH = 6;

    /** [mailbox]: it is closed and has flushed, or never existed. */
    static final int ENDED = 7;

    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    static long word(MemorySegment buffer, long offset, int index) {
        return buffer.get(WORD, offset + (long) index * Long.BYTES);
    }

    static void write(MemorySegment buffer, long offset, long first, long second) {
        buffer.set(WORD, offset, first);
        buffer.set(WORD, offset + Long.BYTES, second);
    }
}
