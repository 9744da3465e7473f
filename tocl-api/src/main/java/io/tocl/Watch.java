package io.tocl;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Follows the entries that a query chooses. Those that match at the start come first, as arrivals. Changes to one
 * address that were not yet taken are merged, so a slow reader skips states, but always reaches the present one.
 * Threads may share one.
 */
public interface Watch extends AutoCloseable {
    /**
     * Waits for the next change.
     *
     * @throws ToclException if this watch or its {@link Tocl} is closed
     */
    Change take() throws InterruptedException;

    /** Like {@link #take}, but returns null if nothing changes in time. */
    @Nullable
    Change poll(Duration timeout) throws InterruptedException;

    /** Stops following. A second call does nothing. */
    @Override
    void close();
}
