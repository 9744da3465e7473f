package io.tocl;

import java.lang.foreign.MemorySegment;

/**
 * Library memory that its holder may read and write until it closes or sends it; one from {@link Tocl#share} can only
 * be read. One thread holds it at a time. One that is neither closed nor sent is lost to the pool.
 */
public interface Loan extends AutoCloseable {
    /**
     * Returns the memory: native, and aligned to 8 bytes at least. A segment kept past the end of the loan shows
     * other messages' bytes, or throws.
     *
     * @throws ToclException if the loan was closed or sent
     */
    MemorySegment segment();

    /** Returns the memory to the library. Does nothing if the loan was already closed or sent. */
    @Override
    void close();
}
