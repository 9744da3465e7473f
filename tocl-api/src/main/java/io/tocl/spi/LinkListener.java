package io.tocl.spi;

import java.lang.foreign.MemorySegment;

/**
 * The runtime's end of a {@link Link}. Only the polling thread calls the {@code on} methods, with or without the link's
 * lock. They do not block, and may call back into this link and into others. So only the polling thread ever holds the
 * locks of two links.
 */
public interface LinkListener {
    /** Returns the lock that guards the link and its listener. */
    SpinLock lock();

    /** A whole message has arrived. Its bytes in {@code buffer} are valid only during the call. */
    void onMessage(long source, long target, int tag, MemorySegment buffer, long offset, int length);

    /** Several whole messages have arrived. They are valid only during the call. */
    default void onBatch(long source, long target, MemorySegment buffer, Batch batch) {
        for (int i = 0; i < batch.size(); i++) {
            onMessage(source, target, batch.tag(i), buffer, batch.offset(i), batch.length(i));
        }
    }

    /** A message has arrived in a block, which now is the listener's. */
    void onBlock(long source, long target, int tag, Block block, long length);

    /**
     * An envelope has arrived. The listener may pull or refuse it during this call, later, or never.
     *
     * @param confirmed see {@link Outgoing#isConfirmed}
     * @return who is told how it ends
     */
    Landing onOffer(long source, long target, int tag, long length, boolean confirmed, Incoming data);

    /** A call that found no room may now succeed. */
    void onRoom();

    /**
     * The link has ended, and this is its last call. All that had arrived has been reported, every open {@link Landing}
     * was withdrawn, and every open {@link Outgoing} has been {@linkplain Outgoing#lost lost}.
     *
     * @param how the end of a sentence that starts with the process, such as "has left or died"
     */
    void onLost(String how);
}
