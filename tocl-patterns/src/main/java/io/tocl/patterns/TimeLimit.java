package io.tocl.patterns;

import java.time.Duration;

/** One timeout for several waits. Immutable. */
public final class TimeLimit {
    private final long startNs = System.nanoTime();
    private final Duration timeout;

    /** Starts it. A timeout beyond {@link Mail#FOREVER} is cut to that, so that sums of it cannot overflow. */
    public TimeLimit(Duration timeout) {
        this.timeout =
                timeout.isNegative() ? Duration.ZERO : timeout.compareTo(Mail.FOREVER) > 0 ? Mail.FOREVER : timeout;
    }

    /** Returns the rest, which is zero once the time is up. */
    public Duration left() {
        Duration left = timeout.minusNanos(System.nanoTime() - startNs);
        return left.isNegative() ? Duration.ZERO : left;
    }

    /** Returns the whole timeout, for a message. */
    @Override
    public String toString() {
        return timeout.toNanosPart() == 0 ? timeout.toSeconds() + " s" : timeout.toMillis() + " ms";
    }
}
