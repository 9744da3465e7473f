package io.tocl.testing;

import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Work on a thread of its own. Any thread may call any method.
 *
 * @param <T> the result
 */
public final class Task<T> {
    /** Work without a result. */
    @FunctionalInterface
    public interface Action {
        void run() throws Exception;
    }

    private final FutureTask<T> result;
    private final Thread thread;

    /** Starts the work. */
    public Task(Threads threads, Callable<T> work) {
        result = new FutureTask<>(work);
        thread = threads.start(result);
    }

    /** Returns the work's result, or throws what it threw. */
    public T await() throws Exception {
        try {
            return result.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof Exception cause) {
                throw cause;
            }
            throw new AssertionError(failure.getCause());
        } catch (TimeoutException stuck) {
            stuck.setStackTrace(thread.getStackTrace());
            throw new AssertionError("a thread did not end", stuck);
        }
    }

    /** Asserts that the work does not end within a moment, which also gives it the time to block. */
    public void assertWaits() {
        assertThatThrownBy(() -> result.get(MOMENT.toMillis(), TimeUnit.MILLISECONDS), "the call waits")
                .isInstanceOf(TimeoutException.class);
    }

    /** Asserts that the work waits, and that an interrupt ends it with an {@link InterruptedException}. */
    public void assertWaitsUntilInterrupted() {
        assertWaits();
        interrupt();
        assertThatThrownBy(this::await).isInstanceOf(InterruptedException.class);
    }

    /** Interrupts its thread. */
    public void interrupt() {
        thread.interrupt();
    }

    /** Tells whether the work has ended in any way. */
    public boolean isDone() {
        return result.isDone();
    }

    boolean hasFailed() {
        return result.state() == FutureTask.State.FAILED;
    }
}
