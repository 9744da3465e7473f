package io.tocl.registry;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.Address;
import io.tocl.Change;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.ToclException;
import io.tocl.Watch;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One watch: the difference between what its reader was given and what is so now. It holds at most one change for each
 * entry that was given or matches, however long nobody reads. Any thread may call.
 */
final class Changes implements Watch {
    private final Query query;
    private final Consumer<Changes> onClose;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition ready = lock.newCondition();

    // The lock guards these.
    private final Map<Address, Entry> given = new HashMap<>();
    /** A merged change keeps its place, so a name's old holder leaves before its new one arrives. */
    private final LinkedHashMap<Address, Change> pending = new LinkedHashMap<>();

    private @Nullable ToclException ending;

    Changes(Query query, Consumer<Changes> onClose) {
        this.query = query;
        this.onClose = onClose;
    }

    Query query() {
        return query;
    }

    /** Notes what an address stands for now, which is nothing if null. */
    void note(Address address, @Nullable Entry now) {
        lock.lock();
        try {
            Change change = difference(given.get(address), now != null && query.matches(now) ? now : null);
            if (change == null) {
                pending.remove(address);
            } else if (ending == null) {
                pending.put(address, change);
                ready.signal();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public Change take() throws InterruptedException {
        while (true) {
            Change change = next(Long.MAX_VALUE);
            if (change != null) {
                return change;
            }
        }
    }

    @Override
    public @Nullable Change poll(Duration timeout) throws InterruptedException {
        return next(NANOSECONDS.convert(timeout));
    }

    @Override
    public void close() {
        end(new ToclException("this watch is closed; start another"));
    }

    /** Closes this, so that its readers throw the like of {@code reason}. The first reason stays. */
    void end(ToclException reason) {
        lock.lock();
        try {
            if (ending == null) {
                ending = reason;
            }
            given.clear();
            pending.clear();
            ready.signalAll();
        } finally {
            lock.unlock();
        }
        onClose.accept(this);
    }

    /** Throws if this has ended. */
    void checkOpen() {
        lock.lock();
        try {
            if (ending != null) {
                throw new ToclException(String.valueOf(ending.getMessage()), ending);
            }
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Change next(long timeoutNs) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            for (long leftNs = timeoutNs; pending.isEmpty(); leftNs = ready.awaitNanos(leftNs)) {
                checkOpen();
                if (leftNs <= 0) {
                    return null;
                }
            }
            Change change = pending.pollFirstEntry().getValue();
            if (change.kind() == Change.Kind.LEFT) {
                given.remove(change.entry().address());
            } else {
                given.put(change.entry().address(), change.entry());
            }
            return change;
        } finally {
            lock.unlock();
        }
    }

    private static @Nullable Change difference(@Nullable Entry before, @Nullable Entry now) {
        if (now == null) {
            return before == null ? null : new Change(Change.Kind.LEFT, before);
        }
        return now.equals(before) ? null : new Change(before == null ? Change.Kind.ARRIVED : Change.Kind.CHANGED, now);
    }
}
