package io.tocl.runtime.mail;

import io.tocl.Envelope;
import io.tocl.ToclException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A user's view of a {@link Receive}. Any thread may call, but only the owner of confined memory gets the message. */
final class ReceiveTransfer extends OpenTransfer<Envelope> {
    private final Inbox inbox;
    private final Receive receive;
    private final boolean probe;
    /** Whether the owner of confined memory has yet to copy the message there. */
    private volatile boolean staged;

    private volatile @Nullable ToclException unstageFailure;

    ReceiveTransfer(Inbox inbox, Receive receive, boolean probe) {
        super(inbox.shard.office.progress, receive.done);
        this.inbox = inbox;
        this.receive = receive;
        this.probe = probe;
        staged = receive.confined;
    }

    @Override
    public boolean isDone() {
        return super.isDone() && tryUnstage();
    }

    @Override
    public boolean cancel() {
        boolean stopped = !done.isSet() && inbox.cancel(receive, probe);
        if (stopped) {
            done.finish(Failures.cancelled());
        }
        return stopped;
    }

    @Override
    public CompletableFuture<Envelope> toCompletableFuture() {
        if (receive.confined) {
            throw new ToclException("a receive into confined memory has no future; await it, or use a shared arena");
        }
        return super.toCompletableFuture();
    }

    @Override
    Envelope result() {
        if (!tryUnstage()) {
            throw new ToclException("only the thread that confined memory belongs to can await a receive into it");
        }
        ToclException failure = done.failure() != null ? done.failure() : unstageFailure;
        if (failure != null) {
            throw failure;
        }
        return receive.envelope();
    }

    @Override
    void onAwait() {}

    private boolean tryUnstage() {
        if (!staged || done.failure() != null) {
            return true;
        }
        if (!receive.isWritableHere()) {
            return false;
        }
        try {
            if (receive.block != null) {
                Receiving.unstage(inbox, receive);
            }
        } catch (ToclException e) {
            unstageFailure = e;
        }
        staged = false;
        return true;
    }
}
