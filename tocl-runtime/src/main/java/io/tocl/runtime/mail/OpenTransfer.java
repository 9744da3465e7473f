package io.tocl.runtime.mail;

import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.runtime.waiting.Completion;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.runtime.waiting.Progress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A user's view of a send or receive under way. Any thread may call.
 *
 * @param <T> the result
 */
abstract sealed class OpenTransfer<T extends @Nullable Object> implements Transfer<T>
        permits SendTransfer, ReceiveTransfer, Notice {
    final Completion done;
    private final Progress progress;

    OpenTransfer(Progress progress, Completion done) {
        this.progress = progress;
        this.done = done;
    }

    /** Returns the result or throws the failure, once it has ended. */
    abstract T result();

    /** A thread is about to wait. */
    abstract void onAwait();

    @Override
    public final T await() throws InterruptedException {
        return await(Deadline.FOREVER);
    }

    @Override
    public final T await(Duration timeout) throws InterruptedException {
        return await(Deadline.nanos(timeout));
    }

    @Override
    public boolean isDone() {
        if (!done.isSet()) {
            progress.poll();
        }
        return done.isSet();
    }

    @Override
    public CompletableFuture<T> toCompletableFuture() {
        CompletableFuture<T> future = new CompletableFuture<>();
        if (done.isSet()) {
            complete(future);
        } else {
            done.watch(() -> Thread.startVirtualThread(() -> complete(future)));
        }
        return future;
    }

    private T await(long timeoutNs) throws InterruptedException {
        onAwait();
        if (!done.awaitShared(progress, timeoutNs)) {
            throw new ToclTimeoutException(
                    "the transfer has not ended within " + Deadline.text(timeoutNs) + "; it goes on unless cancelled");
        }
        return result();
    }

    private void complete(CompletableFuture<T> future) {
        try {
            future.complete(result());
        } catch (ToclException e) {
            future.completeExceptionally(e);
        }
    }
}
