package io.tocl.rpc;

import io.tocl.Loan;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Waits for a call on a virtual thread, on behalf of a future. Any thread may call.
 *
 * @param <R> the result
 */
final class AsyncCall<R extends @Nullable Object> {
    private final CompletableFuture<R> future = new CompletableFuture<>();

    /** Set before this completes the future, whose dependants then run on the thread and must not be interrupted. */
    private volatile boolean answered;

    /** The rest of a call. An interrupt cancels it. */
    @FunctionalInterface
    interface Rest<R extends @Nullable Object> {
        R await() throws InterruptedException;
    }

    private AsyncCall() {}

    /** Returns a future that cancels the call if another completes it. Closes the argument if it was not sent. */
    static <R extends @Nullable Object> CompletableFuture<R> start(Parcel argument, Rest<R> rest) {
        AsyncCall<R> call = new AsyncCall<>();
        Thread thread = Thread.startVirtualThread(() -> call.run(argument, rest));
        var _ = call.future.whenComplete((_, _) -> {
            if (!call.answered) {
                thread.interrupt();
            }
        });
        return call.future;
    }

    private void run(Parcel argument, Rest<R> rest) {
        try {
            R result = rest.await();
            answered = true;
            if (!future.complete(result) && result instanceof Loan unwanted) {
                unwanted.close();
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            answered = true;
            argument.discard();
            future.completeExceptionally(e);
        }
    }
}
