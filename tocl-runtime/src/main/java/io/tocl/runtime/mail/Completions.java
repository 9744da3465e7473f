package io.tocl.runtime.mail;

import io.tocl.CompletionQueue;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.runtime.waiting.Progress;
import io.tocl.runtime.waiting.Signal;
import io.tocl.spi.SpinLock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Queue;
import java.util.SequencedSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The keys of transfers that have ended. Any thread may call.
 *
 * @param <K> the keys
 */
final class Completions<K> implements CompletionQueue<K> {
    private final SpinLock lock = new SpinLock();
    private final Progress progress;
    private final int capacity;
    private final Queue<K> ended = new ArrayDeque<>();
    private final SequencedSet<Signal> takers = new LinkedHashSet<>();
    private int held;

    Completions(Progress progress, int capacity) {
        if (capacity < 1) {
            throw new ToclException("a completion queue's capacity must be 1 or more, not " + capacity);
        }
        this.progress = progress;
        this.capacity = capacity;
    }

    @Override
    public void add(Transfer<?> transfer, K key) {
        Objects.requireNonNull(key, "key");
        // The transfer of a mailbox that wraps another can be followed only through its future.
        boolean own = transfer instanceof OpenTransfer<?> || transfer instanceof SendTransfer.Done;
        CompletableFuture<?> foreign = own ? null : transfer.toCompletableFuture();
        lock.lock();
        try {
            if (held == capacity) {
                throw new ToclException(
                        "this completion queue holds its capacity of " + capacity + " transfers; take some first");
            }
            held++;
        } finally {
            lock.unlock();
        }
        if (transfer instanceof OpenTransfer<?> open) {
            open.done.watch(() -> onEnded(key));
        } else if (foreign != null) {
            var _ = foreign.whenComplete((_, _) -> onEnded(key));
        } else {
            onEnded(key);
        }
    }

    @Override
    public K take() throws InterruptedException {
        return Objects.requireNonNull(next(Deadline.FOREVER));
    }

    @Override
    public @Nullable K poll(Duration timeout) throws InterruptedException {
        return next(Deadline.nanos(timeout));
    }

    private @Nullable K next(long timeoutNs) throws InterruptedException {
        Progress.throwIfInterrupted();
        Deadline deadline = Deadline.in(timeoutNs);
        while (true) {
            Signal signal = new Signal();
            K key = takeOrEnlist(signal);
            if (key != null) {
                return key;
            }
            boolean woken = false;
            try {
                if (progress.isStopped()) {
                    throw Failures.processClosed();
                }
                woken = progress.awaitUntilStop(signal, deadline.leftNs());
                if (!woken) {
                    return null;
                }
            } finally {
                delist(signal, woken);
            }
        }
    }

    private @Nullable K takeOrEnlist(Signal signal) {
        lock.lock();
        try {
            K key = ended.poll();
            if (key == null) {
                takers.add(signal);
            } else {
                held--;
            }
            return key;
        } finally {
            lock.unlock();
        }
    }

    private void delist(Signal signal, boolean comesBack) {
        lock.lock();
        try {
            if (!takers.remove(signal) && !comesBack) {
                wakeOneLocked(); // this taker was picked just as it gave up
            }
        } finally {
            lock.unlock();
        }
    }

    private void onEnded(K key) {
        lock.lock();
        try {
            ended.add(key);
            wakeOneLocked();
        } finally {
            lock.unlock();
        }
    }

    private void wakeOneLocked() {
        if (!takers.isEmpty()) {
            takers.removeLast().set(); // the latest is the likeliest to be spinning still
        }
    }
}
