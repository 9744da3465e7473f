package io.tocl.rpc;

import org.jspecify.annotations.Nullable;

/**
 * A server's code for a procedure with any number of replies. Many threads may run it at once. It
 * owns its argument, and gives each reply away.
 *
 * @param <A> the argument
 * @param <R> each reply
 */
@FunctionalInterface
public interface StreamHandler<A extends @Nullable Object, R> {
    /** Answers one call, and ends the stream by returning. Failures and cancellation are as for a {@link Handler}. */
    void handle(A argument, Replies<R> replies) throws Exception;
}
