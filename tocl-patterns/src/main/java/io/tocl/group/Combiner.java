package io.tocl.group;

import java.lang.foreign.MemorySegment;

/**
 * How a reduction merges two arrays, element by element. It must be associative and commutative. {@link Reduction} has
 * the usual ones.
 *
 * <p>It runs on the thread that called the operation, so members that share one call it at the same time. What it
 * throws comes out of that operation and ends that membership; members that need this one get a {@link
 * io.tocl.PeerLostException} that quotes it.
 */
public interface Combiner {
    /** Returns the size of an element, from 1 to 65,536. It is constant; data is cut only between elements. */
    int elementBytes();

    /**
     * Replaces each element of {@code into} with its combination with the same element of {@code from}. The two have
     * one length, need not be aligned, and are valid only during the call.
     */
    void combine(MemorySegment into, MemorySegment from);
}
