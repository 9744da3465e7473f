package io.tocl.cli.bench.work;

import io.tocl.cli.process.Orders;
import java.time.Duration;
import java.util.Map;

/**
 * How long a measurement runs.
 *
 * @param warmup the least time before the first round
 * @param round the length of a round
 * @param rounds how many rounds give a figure each
 */
public record Pace(Duration warmup, Duration round, int rounds) {
    private static final int WINDOWS_PER_WARMUP = 3;
    private static final int MOST_WINDOWS = 10 * WINDOWS_PER_WARMUP;

    /** The compilers count as finished when they work for no more than this share of each of two windows. */
    private static final double QUIET_SHARE = 0.1;

    /** Something done over and over. */
    @FunctionalInterface
    public interface Step {
        /** Does it once. */
        void run() throws InterruptedException;
    }

    /** Reads what {@link #toParameters} wrote. */
    public static Pace of(Orders orders) {
        return new Pace(
                Duration.ofMillis(orders.whole("warmup-ms")),
                Duration.ofMillis(orders.whole("round-ms")),
                Math.toIntExact(orders.whole("rounds")));
    }

    /** Returns the form in which a child is told. */
    public Map<String, String> toParameters() {
        return Map.of(
                "warmup-ms", Long.toString(warmup.toMillis()),
                "round-ms", Long.toString(round.toMillis()),
                "rounds", Integer.toString(rounds));
    }

    /** Returns the silence after which a process that keeps this pace must be stuck. */
    public Duration patience() {
        return warmup.multipliedBy(MOST_WINDOWS)
                .plus(round.multipliedBy(2L * rounds))
                .plusSeconds(90);
    }

    /** Returns the pace for work that keeps every core busy, so that the JIT compilers get only a share of one. */
    public Pace saturated() {
        return new Pace(warmup.multipliedBy(2), round, rounds);
    }

    /** Repeats a step for the warm-up time, and for up to ten times that while the JIT compilers are still busy. */
    public void warmUp(Step step) throws InterruptedException {
        Compilers compilers = new Compilers();
        Duration window = warmup.dividedBy(WINDOWS_PER_WARMUP);
        long lastNs = System.nanoTime() + window.toNanos() * MOST_WINDOWS;
        int quietWindows = 0;
        for (int windows = 1; ; windows++) {
            long compiledMs = compilers.busyMs();
            long endNs = System.nanoTime() + window.toNanos();
            do {
                step.run();
            } while (System.nanoTime() - endNs < 0);
            long busyMs = compilers.busyMs() - compiledMs;
            quietWindows = busyMs <= QUIET_SHARE * window.toMillis() ? quietWindows + 1 : 0;
            if ((windows >= WINDOWS_PER_WARMUP && quietWindows >= 2) || System.nanoTime() - lastNs >= 0) {
                return;
            }
        }
    }
}
