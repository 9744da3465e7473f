package io.tocl.rail;

import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;

/**
 * Moves frames between a rail of this process and a rail of another. A frame is a head, which arrives in one piece, and
 * perhaps a body, which arrives in any pieces. Frames arrive intact, once and in order until the path closes; then the
 * last ones may be missing. A path need not notice that the other end is silent.
 *
 * <p>Any thread may send, one at a time, and also while the polling thread works on the path. A send never blocks, never
 * calls the listener, and is not disturbed by an interrupt. The frame starts to leave during the call. <b>When it
 * returns, the path no longer reads the caller's memory</b>: what could not leave was copied. A path that has closed or
 * broken drops frames silently.
 */
public interface Path {
    /** The longest head. */
    int MAX_HEAD_BYTES = 65 * 1024;

    /** The longest head of a frame that has a body. */
    int MAX_LEAD_BYTES = 64;

    /** Returns the longest body: at least 4 KiB, and always the same. */
    int maxBodyBytes();

    /**
     * Tells whether it takes one more frame of any length. Only a send turns this false, and then {@link
     * PathListener#onWritable} or {@link PathListener#onClosed} follows.
     */
    boolean isWritable();

    /**
     * Sends a frame without a body, if {@link #isWritable}. Its head is the start of {@code lead}, at least one byte and
     * at most {@link #MAX_LEAD_BYTES}, followed by a stretch of {@code rest}. Both may be on the heap. It makes no
     * garbage.
     */
    void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes);

    /**
     * Sends a frame whose head is the start of {@code lead}, with a body of at least one byte, if {@link #isWritable}.
     *
     * @throws IllegalStateException if the body's arena is closed; the frame then never arrives whole, and the path
     *     either goes on as before or closes
     */
    void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes);

    /**
     * Ends it; the listener gets no further call. What was sent should still arrive, and the other end should be told,
     * as far as that takes no waiting. Only the polling thread calls, also from within the listener, and also twice.
     */
    void close();
}
