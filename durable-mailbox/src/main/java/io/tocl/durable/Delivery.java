package io.tocl.durable;

import io.tocl.ToclException;

/** A message from a {@link DurableMailbox}. It stays in the inbox until it is acknowledged. Any thread may call. */
public final class Delivery extends StoredMessage {
    private final Store store;

    Delivery(Cursor cursor, Store store) {
        super(cursor, store.identity());
        this.store = store;
    }

    /**
     * Says that the message is dealt with and may be deleted. Messages may be acknowledged in any order, and a second
     * call does nothing. Once this returns, the death of the process does not bring the message back; a loss of power
     * within the next second may, with the same {@link #id}.
     *
     * @throws ToclException if the mailbox is closed; the message then comes again
     */
    public void acknowledge() {
        acknowledgeIn(store);
    }
}
