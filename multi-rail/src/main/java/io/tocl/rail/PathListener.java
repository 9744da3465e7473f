package io.tocl.rail;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Takes what arrives on a {@link Path}. Only the polling thread calls, holding no lock that a send takes. The methods
 * may send on any path and close any path. Memory that either side passes is valid only for that step.
 */
public interface PathListener {
    /** The head of a frame has arrived. The {@code bodyBytes} follow in order, before any other frame. */
    void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes);

    /** The next bytes of the body have arrived in the rail's memory. */
    void onBody(MemorySegment buffer, long offset, int bytes);

    /**
     * Returns native memory for the next bytes of the body, no longer than the rest of it, for a rail that can save a
     * copy. The rail fills any start of it at once and calls {@link #onPlaced}. If this returns null, or the memory
     * throws {@link IllegalStateException}, the rail uses {@link #onBody} for the next bytes.
     */
    @Nullable
    MemorySegment place();

    /** The next bytes of the body, at least one, are in the memory that {@link #place} has just returned. */
    void onPlaced(int bytes);

    /** The path takes frames again. */
    void onWritable();

    /** The path has ended by itself, after all that had arrived was reported. This is the last call. */
    void onClosed(String why);
}
