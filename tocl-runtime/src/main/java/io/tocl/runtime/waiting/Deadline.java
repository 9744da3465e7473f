package io.tocl.runtime.waiting;

import java.time.Duration;

/**
 * The end of a timeout that spans several waits.
 *
 * @param startNs a {@link System#nanoTime}
 * @param timeoutNs 0 or more
 */
public record Deadline(long startNs, long timeoutNs) {
    /** The timeout that never runs out. */
    public static final long FOREVER = Long.MAX_VALUE;

    private static final long MAX_SECONDS = FOREVER / 1_000_000_000 - 1;

    /** Returns the one that starts now. */
    public static Deadline in(long timeoutNs) {
        return new Deadline(System.nanoTime(), timeoutNs);
    }

    /** Converts a user's timeout: a negative one to 0, and one of centuries to {@link #FOREVER}. */
    public static long nanos(Duration timeout) {
        if (timeout.isNegative()) {
            return 0;
        }
        return timeout.toSeconds() > MAX_SECONDS ? FOREVER : timeout.toNanos();
    }

    /** Returns a timeout as a message shows it. */
    public static String text(long timeoutNs) {
        long millis = timeoutNs / 1_000_000;
        return millis > 0 && millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }

    /** Returns the time that is left, or 0. */
    public long leftNs() {
        return timeoutNs == FOREVER ? FOREVER : Math.max(0, timeoutNs - (System.nanoTime() - startNs));
    }
}
