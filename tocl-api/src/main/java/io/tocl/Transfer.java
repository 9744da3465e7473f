package io.tocl;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * A send or receive under way. It advances whether or not anybody waits. Any thread may call any method.
 *
 * @param <T> the result; a send's is {@link Void}, and so null
 */
public interface Transfer<T> {
    /**
     * Waits for the end. An interrupt ends the wait, not the transfer.
     *
     * @throws ToclException if the transfer failed or was cancelled
     */
    T await() throws InterruptedException;

    /** Like {@link #await()}, but throws {@link ToclTimeoutException} rather than wait longer. The transfer goes on. */
    T await(Duration timeout) throws InterruptedException;

    /** Tells whether it has ended in any way, so that its memory is the caller's again. */
    boolean isDone();

    /**
     * Returns true if this call stopped it, so that no message was sent or taken. Returns false if it is too far along:
     * it then ends with the message that it has begun, or fails, and never waits for another.
     */
    boolean cancel();

    /**
     * Returns a future that follows the transfer. Its actions never run on a thread that moves messages. Cancelling or
     * completing the future leaves the transfer alone.
     */
    CompletableFuture<T> toCompletableFuture();
}
