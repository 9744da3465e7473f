package io.tocl.runtime.waiting;

import io.tocl.os.Poller;
import io.tocl.spi.SpinLock;

/**
 * The right to poll, which one thread of a process has at a time. A holder that may sleep in the kernel is patient: it
 * gives way to a thread that is ready to spin, since that one sees a message microseconds sooner. Any thread may call.
 */
final class Turn {
    private final SpinLock lock = new SpinLock();
    private final Poller poller;
    private volatile boolean patient;
    private volatile boolean wanted;

    Turn(Poller poller) {
        this.poller = poller;
    }

    boolean tryTake() {
        return lock.tryLock();
    }

    void release() {
        lock.unlock();
    }

    boolean tryTakePatiently() {
        if (!lock.tryLock()) {
            return false;
        }
        wanted = false;
        patient = true;
        return true;
    }

    void releasePatiently() {
        patient = false;
        lock.unlock();
    }

    /** Asks a patient holder to let go, and tells whether there is one. */
    boolean ask() {
        if (!patient) {
            return false;
        }
        if (!wanted) {
            wanted = true;
            poller.wake();
        }
        return true;
    }

    /** For a patient holder: tells whether it should let go. */
    boolean isWanted() {
        return wanted;
    }
}
