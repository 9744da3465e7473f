package io.tocl.spi;

import java.lang.foreign.MemorySegment;

/**
 * Carries messages to and from one other process, each once. Whole messages, blocks and offers reach the other side's
 * {@link LinkListener} in the order in which they were handed over here.
 *
 * <p>Any thread may call, holding the {@linkplain LinkListener#lock link's lock}. No call blocks. A call that finds no
 * room changes nothing, and {@link LinkListener#onRoom} follows. Sources and targets are the thread parts of addresses.
 */
public interface Link {
    /** The most that {@link #wholeLimit} may be. */
    int MAX_WHOLE_BYTES = 64 * 1024;

    /** The length that {@link #claim} takes whatever {@link #wholeLimit} is, for the runtime's own messages. */
    int CONTROL_BYTES = 16;

    /**
     * Returns the length up to which a message goes whole. A longer one is offered. It may change whenever the lock is
     * released, but is never less than at first.
     */
    int wholeLimit();

    /**
     * Makes room for a whole message. A claim that is not committed before the next call is void.
     *
     * @return where in {@link #buffer} the payload goes, or -1 if there is no room
     */
    long claim(int length);

    /** Returns the memory of the last claim. */
    MemorySegment buffer();

    /** Sends what was claimed. */
    void commit(long source, long target, int tag);

    /** Tells whether {@link #give} can pass this block on without a copy. */
    default boolean canGive(Block block) {
        return false;
    }

    /**
     * Sends the start of a block, which then is the other side's.
     *
     * @return false if there is no room, or if {@link #canGive} no longer holds
     */
    default boolean give(long source, long target, int tag, Block block, long length) {
        return false;
    }

    /**
     * Sends the envelope of a message of any length, 0 included. The data follows when the other side pulls.
     *
     * @param push whether some data may go ahead of the pull; false while the receiving mailbox is full
     * @return false if there is no room
     */
    boolean offer(Outgoing message, boolean push);

    /**
     * Takes back an offer that has not ended, without waiting for the other side.
     *
     * @return true if it will never land, its data is no longer read and it gets no further call; false if it is too
     *     far along, and so ends by itself
     */
    boolean withdraw(Outgoing message);

    /**
     * Takes leave: what was handed over still goes out, and then both sides get {@link LinkListener#onLost}. Open offers
     * fail.
     */
    void close();
}
