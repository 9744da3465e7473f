package io.tocl.rpc;

import java.time.Duration;

/**
 * The end of a call's timeout.
 *
 * @param startNs a {@link System#nanoTime}
 * @param timeoutNs from 0 to {@link #MAX_NS}
 */
record Deadline(long startNs, long timeoutNs) {
    /** Over a century, and small enough that a difference of two ends cannot overflow. */
    static final long MAX_NS = Long.MAX_VALUE / 2;

    private static final long MAX_SECONDS = MAX_NS / 1_000_000_000;

    static Deadline in(long timeoutNs) {
        return new Deadline(System.nanoTime(), timeoutNs);
    }

    static Deadline in(Duration timeout) {
        return in(nanos(timeout));
    }

    static long nanos(Duration timeout) {
        return timeout.isNegative() ? 0 : timeout.toSeconds() >= MAX_SECONDS ? MAX_NS : timeout.toNanos();
    }

    /** Returns a timeout as a message shows it. */
    static String text(long timeoutNs) {
        long millis = Math.round(timeoutNs / 1e6);
        return millis > 0 && millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }

    long leftNs() {
        return leftNs(System.nanoTime());
    }

    long leftNs(long nowNs) {
        return Math.max(0, timeoutNs - (nowNs - startNs));
    }

    Duration left() {
        return Duration.ofNanos(leftNs());
    }
}
