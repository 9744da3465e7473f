package io.tocl.runtime.mail;

import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.runtime.waiting.Progress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A user's view of a {@link Send}. Any thread may call. */
@SuppressWarnings("NullAway") // the only Void is null
final class SendTransfer extends OpenTransfer<Void> {
    /** Stands for every send that has left at once. */
    static final Transfer<Void> DONE = new Done();

    private final Send send;

    static final class Done implements Transfer<Void> {
        @Override
        public Void await() {
            return null;
        }

        @Override
        public Void await(Duration timeout) {
            return null;
        }

        @Override
        public boolean isDone() {
            return true;
        }

        @Override
        public boolean cancel() {
            return false;
        }

        @Override
        public CompletableFuture<Void> toCompletableFuture() {
            return CompletableFuture.completedFuture(null);
        }
    }

    SendTransfer(Progress progress, Send send) {
        super(progress, send.done);
        this.send = send;
    }

    @Override
    public boolean cancel() {
        return !done.isSet() && send.withdraw(Failures.cancelled());
    }

    @Override
    Void result() {
        ToclException failure = done.failure();
        if (failure != null) {
            send.outbox.seen(send);
            throw failure;
        }
        return null;
    }

    @Override
    void onAwait() {
        send.awaited = true;
    }
}
