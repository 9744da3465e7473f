package io.tocl.rpc;

import org.jspecify.annotations.Nullable;

/**
 * A server's code for a procedure. Many threads may run it at once. It owns its argument, and gives its result
 * away; for loans, see {@link Codec#LOAN}.
 *
 * @param <A> the argument
 * @param <R> the result
 */
@FunctionalInterface
public interface Handler<A extends @Nullable Object, R extends @Nullable Object> {
    /**
     * Answers one call. What it throws reaches the caller as a {@link RemoteFailureException}. If the call is cancelled
     * or its time runs out, the thread is interrupted, and the outcome is dropped; see {@link Call}.
     */
    R handle(A argument) throws Exception;
}
