package io.tocl.durable;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Wakes those who wait for something to change, and costs one read while nobody does. A waiter calls {@link #arm},
 * looks at its condition, and then calls {@link #await}. A changer writes a volatile field and then calls {@link
 * #fire}, so one of the two sees the other. Any thread may call.
 */
final class Signal {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition fired = lock.newCondition();
    private volatile boolean armed;
    private long generation;

    /** Returns the ticket for {@link #await}. */
    long arm() {
        lock.lock();
        try {
            armed = true;
            return generation;
        } finally {
            lock.unlock();
        }
    }

    /** Returns false if it has not fired by the deadline since the ticket was taken. */
    boolean await(long ticket, long deadlineNs) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            long leftNs = deadlineNs - System.nanoTime();
            while (generation == ticket && leftNs > 0) {
                leftNs = fired.awaitNanos(leftNs);
            }
            return generation != ticket;
        } finally {
            lock.unlock();
        }
    }

    void await(long ticket) throws InterruptedException {
        await(ticket, System.nanoTime() + Background.nanos(Background.FOREVER));
    }

    void fire() {
        if (armed) {
            lock.lock();
            try {
                armed = false;
                generation++;
                fired.signalAll();
            } finally {
                lock.unlock();
            }
        }
    }
}
