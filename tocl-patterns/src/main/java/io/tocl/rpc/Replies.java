package io.tocl.rpc;

import io.tocl.ToclException;

/**
 * Where a {@link StreamHandler} puts its replies. Any thread may call, until the handler returns.
 *
 * @param <R> each reply
 */
@FunctionalInterface
public interface Replies<R> {
    /**
     * Sends the next reply. Waits while the caller is 256 replies behind, or about 1 MiB. If this throws, a loan stays
     * the sender's.
     *
     * @throws InterruptedException also if the call is cancelled or its time has run out
     * @throws ToclException if the reply cannot be encoded or delivered, or the handler has returned
     */
    void send(R reply) throws InterruptedException;
}
