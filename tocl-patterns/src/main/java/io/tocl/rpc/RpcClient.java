package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.patterns.Deadline;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Calls one server. Threads may share one, and their calls do not wait for each other. It never repeats a call, and
 * does not follow a server that starts again; an {@link RpcService} does that.
 *
 * <p>It owns a mailbox for each call that was open at one time; close it before its {@link Tocl}. A call that fails
 * leaves it usable, unless the failure is a {@link PeerLostException}.
 */
public final class RpcClient implements AutoCloseable {
    private final Lines lines;

    private RpcClient(Lines lines) {
        this.lines = lines;
    }

    /**
     * Waits for the server of this name to appear. The caller closes the client.
     *
     * @throws ToclTimeoutException if it does not appear in time
     */
    public static RpcClient connect(Tocl tocl, String server, Duration timeout) throws InterruptedException {
        return new RpcClient(Lines.open(tocl, tocl.lookup(server, timeout), server));
    }

    /**
     * Returns a client of the server at an address, as a query or {@link RpcServer#address} gives it. Never waits: if
     * the server is gone, the first call tells. The caller closes the client.
     *
     * @throws ToclException if the address is not that of a mailbox
     */
    public static RpcClient connect(Tocl tocl, Address server) {
        return new RpcClient(Lines.open(tocl, server, null));
    }

    /**
     * Calls a procedure and waits for its result. A timeout or an interrupt cancels the call. If this throws, a loan
     * that was not sent stays the caller's, so close it in any case.
     *
     * @throws RemoteFailureException if the handler threw
     * @throws CallRefusedException if the call did not run
     * @throws ToclTimeoutException if no result came in time; the call may have run
     * @throws PeerLostException if the server has closed or died; the call may have run
     * @throws ToclException if a codec fails, or this client is closed
     */
    public <A extends @Nullable Object, R extends @Nullable Object> R call(
            Procedure<A, R> procedure, A argument, Duration timeout) throws InterruptedException {
        Pauses.throwIfInterrupted();
        return ClientCall.start(lines, procedure, procedure.argument().pack(argument), false, Deadline.nanos(timeout))
                .result();
    }

    /**
     * Starts a call and never waits. The future fails as {@link #call} throws, and then a loan that was not sent is
     * closed. Cancelling or completing the future cancels the call. Its actions run on a virtual thread of the call's
     * own.
     *
     * @throws ToclException if the argument cannot be encoded
     */
    public <A extends @Nullable Object, R extends @Nullable Object> CompletableFuture<R> callAsync(
            Procedure<A, R> procedure, A argument, Duration timeout) {
        Parcel parcel = procedure.argument().pack(argument);
        try {
            return AsyncCall.start(
                    parcel, ClientCall.start(lines, procedure, parcel, false, Deadline.nanos(timeout))::result);
        } catch (ToclException e) {
            parcel.discard();
            return CompletableFuture.failedFuture(e);
        }
    }

    /**
     * Starts a call of a {@linkplain RpcServer.Builder#handleStream streaming} procedure, and never waits. The caller
     * closes the stream. A loan, or an argument of more than about 8 KiB, leaves with the first {@link
     * ReplyStream#next}.
     *
     * @param timeout for the whole stream
     * @throws ToclException if the argument cannot be encoded, or the server is known to be gone
     */
    public <A extends @Nullable Object, R> ReplyStream<R> stream(
            Procedure<A, R> procedure, A argument, Duration timeout) {
        Parcel parcel = procedure.argument().pack(argument);
        return new ReplyStream<>(
                ClientCall.start(lines, procedure, parcel, true, Deadline.nanos(timeout)), procedure.result(), null);
    }

    /**
     * Cancels the open calls and streams, which fail. Waits for a server that has stopped for at most {@code
     * tocl.close.timeout}. A second call does nothing.
     */
    @Override
    public void close() {
        Lines.await(lines.close());
    }

    @Override
    public String toString() {
        return "client of " + lines.label;
    }
}
