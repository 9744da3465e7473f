package io.tocl.spi;

/**
 * The data behind an envelope that has arrived. Any thread may call one of the two methods, once; it takes the link's
 * lock itself. It does nothing if the offer has ended meanwhile, and leaves the calls of {@link Landing} to a later
 * poll.
 */
public interface Incoming {
    /**
     * Has the data placed at the start of {@code into}, which is long enough, native or on the heap, and open to every
     * thread. Its arena may be closed at any time, and then access throws {@link IllegalStateException}.
     */
    void pull(Span into);

    /** Fails the send. The {@link Landing} gets no further call. */
    void refuse();
}
