package io.tocl;

import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Scattered memory that is sent or filled as one message. Immutable; the two ends need not use the same shape. */
public sealed interface Pieces permits Span {
    /** Returns the segments, one after the other. */
    static Pieces of(MemorySegment... segments) {
        return of(List.of(segments));
    }

    /** Returns the segments, one after the other. */
    static Pieces of(List<MemorySegment> segments) {
        return Span.ofList(segments);
    }

    /**
     * Returns {@code count} blocks of {@code segment}, the first at its start and each {@code strideBytes} after the
     * last: a column of a matrix, for example.
     *
     * @throws ToclException if the blocks overlap or do not fit the segment
     */
    static Pieces strided(MemorySegment segment, long blockBytes, long strideBytes, long count) {
        return Span.ofBlocks(segment, blockBytes, strideBytes, count);
    }

    /** Returns the size of all pieces together, in bytes. */
    long length();

    /**
     * Fills {@code into} with the first bytes of the pieces.
     *
     * @throws ToclException if it is longer than they are
     */
    void gather(MemorySegment into);
}
