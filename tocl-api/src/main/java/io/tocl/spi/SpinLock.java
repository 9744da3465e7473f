package io.tocl.spi;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;

/**
 * A reentrant lock for short stretches that never block. Unlike the JDK's locks, it is released by a plain store, with
 * no fence that would wait for a ring's cache lines, and it makes no garbage when contended. It ignores interrupts.
 */
public final class SpinLock {
    private static final VarHandle OWNER = Handles.field(MethodHandles.lookup(), "owner", long.class);
    private static final int SPINS = 200;
    private static final int YIELDS = 50;
    private static final long NAP_NS = 50_000;

    private volatile long owner;
    /** Set by a thread that has waited long, so that a holder that comes back at once lets it in. */
    private volatile boolean wanted;

    private int depth;

    /** Waits for the lock. */
    public void lock() {
        long me = Thread.currentThread().threadId();
        if (wanted || !OWNER.compareAndSet(this, 0L, me)) {
            contend(me);
        }
    }

    /** Takes the lock if no thread holds it, this one included. */
    public boolean tryLock() {
        return owner == 0
                && OWNER.compareAndSet(this, 0L, Thread.currentThread().threadId());
    }

    /** Tells whether this thread holds the lock. */
    public boolean isMine() {
        return owner == Thread.currentThread().threadId();
    }

    /** Undoes one {@link #lock} or successful {@link #tryLock} of this thread. */
    public void unlock() {
        if (depth == 0) {
            OWNER.setRelease(this, 0L);
        } else {
            depth--;
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // yielding only speeds it up: the holder may need this core
    private void contend(long me) {
        if (owner == me) {
            depth++;
            return;
        }
        if (wanted) {
            Thread.yield();
        }
        for (int attempt = 0; !tryLock(); attempt = Math.min(attempt + 1, SPINS + YIELDS)) {
            if (attempt < SPINS) {
                Thread.onSpinWait();
                continue;
            }
            wanted = true;
            if (attempt < SPINS + YIELDS || Thread.currentThread().isInterrupted()) {
                Thread.yield();
            } else {
                LockSupport.parkNanos(NAP_NS);
            }
        }
        if (wanted) {
            wanted = false;
        }
    }
}
