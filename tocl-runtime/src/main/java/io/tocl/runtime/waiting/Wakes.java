package io.tocl.runtime.waiting;

import io.tocl.spi.SpinLock;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The virtual threads whose messages a poll has delivered. They are unparked after the poll, and the first to run helps
 * with the rest. Unparked one by one, each would wake a carrier that takes the poller's core, finds nothing else to do,
 * and sleeps again. Any thread may call.
 */
final class Wakes {
    private final SpinLock lock = new SpinLock();
    /** Holds a thread once for each wait, and is emptied after each poll. */
    private final Queue<Thread> threads = new ArrayDeque<>();

    private volatile boolean any;

    boolean isEmpty() {
        return !any;
    }

    void add(Thread thread) {
        lock.lock();
        try {
            threads.add(thread);
            if (!any) {
                any = true;
            }
        } finally {
            lock.unlock();
        }
    }

    void unparkAll() {
        while (any) {
            LockSupport.unpark(next());
        }
    }

    private @Nullable Thread next() {
        lock.lock();
        try {
            Thread thread = threads.poll();
            if (threads.isEmpty()) {
                any = false;
            }
            return thread;
        } finally {
            lock.unlock();
        }
    }
}
