package io.tocl;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Waits for any of many transfers, or with {@link Mailbox#probeAsync} for any of many mailboxes. Threads may share one.
 * It needs no closing, and the transfers and their memory stay the caller's.
 *
 * @param <K> the caller's key for a transfer
 */
public interface CompletionQueue<K> {
    /**
     * Has {@code key} come out once, when the transfer has ended in any way; its {@code await} tells which.
     *
     * @throws ToclException if the queue holds its capacity of transfers that were not yet taken
     */
    void add(Transfer<?> transfer, K key);

    /** Waits for the next transfer to end, and returns its key. */
    K take() throws InterruptedException;

    /** Like {@link #take}, but returns null if none ends in time. */
    @Nullable
    K poll(Duration timeout) throws InterruptedException;
}
