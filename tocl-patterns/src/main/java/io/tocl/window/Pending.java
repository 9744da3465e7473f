package io.tocl.window;

import io.tocl.ToclException;
import io.tocl.Transfer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A user's view of an asynchronous put or get, whose failures speak of the window. Any thread may call. */
@SuppressWarnings("NullAway") // the only Void is null
final class Pending implements Transfer<Void> {
    private final Line line;
    private final Transfer<?> transfer;
    private final BooleanSupplier canceller;

    Pending(Line line, Transfer<?> transfer, BooleanSupplier canceller) {
        this.line = line;
        this.transfer = transfer;
        this.canceller = canceller;
    }

    @Override
    public Void await() throws InterruptedException {
        try {
            transfer.await();
            return null;
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    @Override
    public Void await(Duration timeout) throws InterruptedException {
        try {
            transfer.await(timeout);
            return null;
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    @Override
    public boolean isDone() {
        return transfer.isDone();
    }

    @Override
    public boolean cancel() {
        return canceller.getAsBoolean();
    }

    @Override
    public CompletableFuture<Void> toCompletableFuture() {
        CompletableFuture<Void> future = new CompletableFuture<>();
        var _ = transfer.toCompletableFuture().whenComplete((_, failure) -> {
            if (failure == null) {
                future.complete(null);
            } else {
                future.completeExceptionally(failure instanceof ToclException e ? line.explain(e) : failure);
            }
        });
        return future;
    }
}
