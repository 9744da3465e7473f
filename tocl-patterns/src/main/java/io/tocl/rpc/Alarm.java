package io.tocl.rpc;

import io.tocl.patterns.Deadline;
import java.util.Collection;
import java.util.concurrent.TimeUnit;

/**
 * One timer for all of a client's lines. A virtual thread's own timed wait would wake the JVM's timer thread twice for
 * each call, which costs more than the rest of the call. This wakes about once in a timeout. Any thread may call.
 */
final class Alarm {
    static final long NEVER = Long.MAX_VALUE;

    /** It rings no more often, since a ring visits every line. */
    private static final long MIN_GAP_NS = 2_000_000;

    /** A shorter timeout needs a more exact timer. */
    static final long MIN_TIMEOUT_NS = 10 * MIN_GAP_NS;

    /** Times count from here, so that they compare as numbers. */
    private final long originNs = System.nanoTime();

    private final Collection<Line> lines;

    /** Changed under the monitor. */
    private volatile long ringNs = NEVER;

    // Guarded by the monitor.
    private boolean running;
    private boolean stopped;

    Alarm(Collection<Line> lines) {
        this.lines = lines;
    }

    /** Has the line nudged once the deadline has passed, unless its {@link Line#dueNs} is set to NEVER first. */
    void set(Line line, Deadline deadline) {
        long dueNs = deadline.startNs() - originNs + deadline.timeoutNs();
        line.dueNs = dueNs; // before ringNs is read: a ring resets that, and then reads this
        if (dueNs < ringNs) {
            ringBy(dueNs);
        }
    }

    /** For when something else ends every wait. */
    synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    private synchronized void ringBy(long dueNs) {
        if (dueNs < ringNs) {
            ringNs = dueNs;
            notifyAll();
            if (!running) {
                running = true;
                Thread.ofVirtual().name("tocl-rpc-alarm").start(this::run);
            }
        }
    }

    private void run() {
        while (awaitRing()) {
            long nowNs = System.nanoTime() - originNs;
            long nextNs = NEVER;
            for (Line line : lines) {
                long dueNs = line.dueNs;
                if (dueNs <= nowNs) {
                    line.nudge();
                } else {
                    nextNs = Math.min(nextNs, dueNs);
                }
            }
            ringBy(Math.max(nextNs, nowNs + MIN_GAP_NS));
        }
    }

    /** Returns false if there is nothing to wait for, and this thread is to end. */
    private synchronized boolean awaitRing() {
        while (ringNs != NEVER && !stopped) {
            long leftNs = ringNs - (System.nanoTime() - originNs);
            if (leftNs <= 0) {
                ringNs = NEVER;
                return true;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, leftNs);
            } catch (InterruptedException _) {
                // The thread is the library's own, and callers rely on it.
            }
        }
        running = false;
        return false;
    }
}
