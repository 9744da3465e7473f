package io.tocl.spi;

/**
 * An offered message, as its link sees it. Unless it is withdrawn, the link ends it by exactly one of the last four
 * methods, under the link's lock, and no longer reads its data then.
 */
public interface Outgoing {
    /** From {@link #rail}: every rail may carry it. */
    int ANY_RAIL = -1;

    /** Returns the sending mailbox. */
    long source();

    /** Returns the receiving mailbox. */
    long target();

    /** Returns the tag. */
    int tag();

    /**
     * Returns the payload, native or on the heap, and open to every thread. Its arena may be closed at any time, and
     * then access throws {@link IllegalStateException}.
     */
    Span data();

    /** Tells whether only a receive may pull it, and not the library on behalf of a late one. */
    boolean isConfirmed();

    /** Tells whether a thread waits for its end, and so has nothing better to do than to copy. */
    boolean isAwaited();

    /** Returns the rail that is to carry its data while that rail works, counted from 0, or {@link #ANY_RAIL}. */
    default int rail() {
        return ANY_RAIL;
    }

    /** Returns what the link last gave to {@link #setTicket}. */
    long ticket();

    /** Keeps the link's own number for this message. */
    void setTicket(long ticket);

    /** All of it has landed on the other side. */
    void landed();

    /** The other side has refused it, or the memory that it pulled into was closed. */
    void refused();

    /** Its own arena was closed. The other side's {@link Landing} is withdrawn. */
    void spoiled();

    /** The link has ended first; see {@link LinkListener#onLost}. */
    void lost(String how);
}
