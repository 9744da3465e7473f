package io.tocl.durable;

import io.tocl.ToclException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Lets all who ask for a sync at about the same time share one. Any thread may call. */
final class GroupSync {
    private final Runnable sync;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition gathered = lock.newCondition();
    private CompletableFuture<Void> next = new CompletableFuture<>();
    private @Nullable CompletableFuture<Void> relay;
    private int asking;
    private int expected;
    private boolean running;

    /** Makes one that runs {@code sync} on a thread of its own, one call at a time. */
    GroupSync(Runnable sync) {
        this.sync = sync;
    }

    /** Waits for what {@link #request} returned. The message is written by then, so an interrupt is kept for later. */
    static void await(CompletableFuture<Void> round) {
        try {
            round.join();
        } catch (CompletionException e) {
            throw new ToclException(Text.messageOf(Objects.requireNonNullElse(e.getCause(), e)), e.getCause());
        }
    }

    /** Returns the end of a sync that starts after this call. Others get the same future. */
    CompletableFuture<Void> request() {
        lock.lock();
        try {
            if (!running) {
                Background.POOL.execute(this::run);
                running = true;
            }
            if (++asking == expected) {
                gathered.signal();
            }
            return next;
        } finally {
            lock.unlock();
        }
    }

    /** Like {@link #request}, but the future is the caller's own, and is completed on another thread than the sync's. */
    CompletableFuture<Void> requestRelayed() {
        lock.lock();
        try {
            CompletableFuture<Void> round = request();
            if (relay == null) {
                relay = round.whenCompleteAsync((_, _) -> {}, Background.POOL);
            }
            return relay.copy();
        } finally {
            lock.unlock();
        }
    }

    private void run() {
        long lastSyncNs = 0;
        while (true) {
            CompletableFuture<Void> round;
            int served;
            lock.lock();
            try {
                gather(lastSyncNs);
                if (asking == 0) {
                    running = false;
                    return;
                }
                round = next;
                served = asking;
                next = new CompletableFuture<>();
                relay = null;
                asking = 0;
                expected = 0;
            } finally {
                lock.unlock();
            }
            long startNs = System.nanoTime();
            try {
                sync.run();
                lastSyncNs = System.nanoTime() - startNs;
                expectBack(served);
                round.complete(null);
            } catch (RuntimeException | Error e) {
                round.completeExceptionally(e);
            }
        }
    }

    private void expectBack(int served) {
        lock.lock();
        try {
            expected = asking + served;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Gives those whom the last sync released a moment to come back. Without it, busy senders fall into two groups that
     * take turns, and each sync serves half of them.
     */
    private void gather(long lastSyncNs) {
        long leftNs = Math.min(lastSyncNs / 2, TimeUnit.MILLISECONDS.toNanos(2));
        try {
            while (asking < expected && leftNs > 0) {
                leftNs = gathered.awaitNanos(leftNs);
            }
        } catch (InterruptedException _) {
            // The wait only saves syncs.
        }
    }
}
