package io.tocl.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The messages of this layer. A value travels bare, so that a loan can; all else is in the tag.
 *
 * <pre>
 * tag:   | version (bits 24 to 30) | kind (16 to 23) | detail (0 to 15) |
 * CALL:  | procedure's id (8 B) | timeout in ns (8 B) | argument, unless DETACHED |
 * </pre>
 *
 * <p>A client's mailbox has one call open at a time, so its address identifies the call. The server ends each call with
 * exactly one frame that {@link #isLast}. The detail of a server's frame is the number of calls that it is running.
 */
final class Frames {
    static final int VERSION = 1;

    // From the client.
    static final int CALL = 1;
    static final int CANCEL = 2;
    /** Its detail is what the replies that were taken have cost. */
    static final int CREDIT = 3;
    /** A detached argument. It goes to the mailbox that FETCH names. */
    static final int ARGUMENT = 4;

    /** From either end: frames of many lines, see {@link Bundle}. A bundled call is answered by one bundled frame. */
    static final int BUNDLE = 8;

    // From the server.
    /** Holds the address for a detached argument. */
    static final int FETCH = 16;
    /** Holds the length of the next value, which is not short. */
    static final int LONG_VALUE = 17;
    /** One reply of a stream. */
    static final int REPLY = 18;
    /** From a client's mailbox to itself: the time may have run out. */
    static final int NUDGE = 19;
    /** In a bundle: the answer is too long for one, and goes to the line's own mailbox. */
    static final int DIRECT = 20;

    /** The result, or with no payload, the end of a stream. */
    static final int RESULT = 32;
    /** Holds a class name, a line break and a message. */
    static final int FAILED = 33;
    /** Holds why the call did not run. */
    static final int REFUSED = 34;
    /** The call was cancelled, or its time ran out. */
    static final int EXPIRED = 35;
    /** The server closed while the call ran. */
    static final int ABORTED = 36;
    /** From a client's mailbox to itself: the server is gone. */
    static final int GONE = 37;

    // The detail of a CALL.
    static final int STREAMED = 1;
    static final int LOAN_ARGUMENT = 2;
    static final int LOAN_RESULT = 4;
    static final int DETACHED = 8;

    static final int ID_OFFSET = 0;
    static final int TIMEOUT_OFFSET = 8;
    static final int ARGUMENT_OFFSET = 16;
    static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** With its header, a value of this length goes whole on every path. */
    static final int MAX_SHORT_BYTES = 8 * 1024 - 64;

    /** How far a stream may run ahead of its reader, in the units of {@link #cost}. */
    static final int WINDOW = 256;

    private static final int BYTES_PER_COST = 4096;
    private static final int MAX_DETAIL = 0xFFFF;
    /** A character takes at most 3 B, so such a text is a short value. */
    private static final int MAX_TEXT_CHARS = MAX_SHORT_BYTES / 3;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Frames() {}

    static int tag(int kind, int detail) {
        return VERSION << 24 | kind << 16 | Math.min(detail, MAX_DETAIL);
    }

    static int version(int tag) {
        return tag >>> 24;
    }

    static int kind(int tag) {
        return tag >>> 16 & 0xFF;
    }

    static int detail(int tag) {
        return tag & MAX_DETAIL;
    }

    static boolean isLast(int kind) {
        return kind >= RESULT;
    }

    static byte[] call(long id, long timeoutNs, byte[] argument) {
        byte[] frame = new byte[ARGUMENT_OFFSET + argument.length];
        WORDS.set(frame, ID_OFFSET, id);
        WORDS.set(frame, TIMEOUT_OFFSET, timeoutNs);
        System.arraycopy(argument, 0, frame, ARGUMENT_OFFSET, argument.length);
        return frame;
    }

    static byte[] word(long value) {
        byte[] frame = new byte[Long.BYTES];
        WORDS.set(frame, 0, value);
        return frame;
    }

    /** Returns what a reply takes of the window: never so much that a sender waits for credit that is not yet due. */
    static int cost(Parcel reply) {
        long length = reply.isLoan() ? reply.loan().segment().byteSize() : reply.bytes().length;
        return Math.clamp(Math.ceilDiv(length, BYTES_PER_COST), 1, WINDOW / 4);
    }

    static byte[] text(String text) {
        return (text.length() > MAX_TEXT_CHARS ? text.substring(0, MAX_TEXT_CHARS - 1) + "…" : text).getBytes(UTF_8);
    }

    /** Makes foreign text fit for an error message. */
    static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    }
}
