package io.tocl.patterns;

import java.time.Duration;

/**
 * The end of one timeout for several waits.
 *
 * @param startNs a {@link System#nanoTime}
 * @param timeoutNs from 0 to {@link #MAX_NS}
 */
public record Deadline(long startNs, long timeoutNs) {
    /** Over a century, and small enough that a difference of two ends cannot overflow. */
    public static final long MAX_NS = Long.MAX_VALUE / 2;

    private static final long MAX_SECONDS = MAX_NS / 1_000_000_000;

    /** Starts one now. */
    public static Deadline in(long timeoutNs) {
        return new Deadline(System.nanoTime(), timeoutNs);
    }

    /** Starts one now, for any duration. */
    public static Deadline in(Duration timeout) {
        return in(nanos(timeout));
    }

    /** Returns a timeout within the range that a deadline takes. */
    public static long nanos(Duration timeout) {
        return timeout.isNegative() ? 0 : timeout.toSeconds() >= MAX_SECONDS ? MAX_NS : timeout.toNanos();
    }

    /** Returns a timeout as a message shows it. */
    public static String text(long timeoutNs) {
        long millis = Math.round(timeoutNs / 1e6);
        return millis > 0 && millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }

    /** Returns the rest, which is zero once the time is up. */
    public long leftNs() {
        return leftNs(System.nanoTime());
    }

    /** Returns the rest at a given time. */
    public long leftNs(long nowNs) {
        return Math.max(0, timeoutNs - (nowNs - startNs));
    }

    /** Like {@link #leftNs()}. */
    public Duration left() {
        return Duration.ofNanos(leftNs());
    }

    /** Returns the whole timeout, for a message. */
    @Override
    public String toString() {
        return text(timeoutNs);
    }
}
