package io.tocl.durable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The threads of durable mail. None keeps the JVM alive. Any thread may call. */
final class Background {
    static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    /** For short work on files. Nothing interrupts these threads. */
    static final Executor POOL =
            Executors.newCachedThreadPool(builder("tocl-durable-io").factory());

    /**
     * Work on files.
     *
     * @param <T> its result
     */
    @FunctionalInterface
    interface Work<T> {
        T run() throws IOException;
    }

    private Background() {}

    static Thread.Builder builder(String name) {
        return Thread.ofPlatform()
                .daemon()
                .inheritInheritableThreadLocals(false)
                .name(name);
    }

    /** Does the work on another thread and waits for it, because an interrupt closes the channel that is in use. */
    static <T> T uninterrupted(Work<T> work) throws IOException {
        Supplier<T> unchecked = () -> {
            try {
                return work.run();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        try {
            return CompletableFuture.supplyAsync(unchecked, POOL).join();
        } catch (CompletionException e) {
            switch (e.getCause()) {
                case UncheckedIOException failure -> throw failure.getCause();
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case null, default -> throw e;
            }
        }
    }

    /** Waits for a thread to end, and keeps an interrupt for later. */
    static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException _) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Returns a timeout in nanoseconds, short enough to be added to the clock. */
    static long nanos(Duration timeout) {
        return Math.clamp(TimeUnit.NANOSECONDS.convert(timeout), 0, Long.MAX_VALUE / 2);
    }
}
