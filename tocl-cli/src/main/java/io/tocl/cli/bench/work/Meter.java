package io.tocl.cli.bench.work;

import java.time.Duration;

/**
 * Times an operation in batches. The clock is read once a batch, and a batch is short, so that its method is called
 * often enough to be compiled as a whole and not only by on-stack replacement. One thread uses it.
 */
public final class Meter {
    private static final long BATCH_NS = 200_000;
    private static final int MOST_PER_BATCH = 1024;
    private static final int WARMUP_BATCH = 8;
    private static final long WARMUP_SLICE_NS = 20_000_000;

    /** Where the contenders spin on every core, this is when the JIT compilers get one. */
    private static final Duration WARMUP_PAUSE = Duration.ofMillis(5);

    private final Batch batch;
    private final long roundNs;
    private int perBatch = 1;

    /** The work to be timed. */
    @FunctionalInterface
    public interface Batch {
        /** Does the operation {@code count} times. */
        void run(int count) throws InterruptedException;

        /** Waits for what {@link #run} left under way. It ends a round, and is timed. */
        default void settle() throws InterruptedException {}

        /** Checks more than the timed loop can afford to. It follows a round, and is not timed. */
        default void verify() throws InterruptedException {}
    }

    /** How many operations a round did, and in what time. */
    public record Round(long operations, long elapsedNs) {
        /** Returns the time of one operation. */
        public double nsEach() {
            return (double) elapsedNs / operations;
        }
    }

    private Meter(Batch batch, Pace pace) {
        this.batch = batch;
        roundNs = pace.round().toNanos();
    }

    /** Warms the work up, and returns a meter that is ready for its first round. */
    public static Meter warmedUp(Batch batch, Pace pace) throws InterruptedException {
        Meter meter = new Meter(batch, pace);
        pace.warmUp(() -> {
            meter.fitBatch(WARMUP_BATCH);
            Thread.sleep(WARMUP_PAUSE);
        });
        meter.fitBatch(MOST_PER_BATCH);
        return meter;
    }

    /** Runs one round. */
    public Round round() throws InterruptedException {
        return runFor(roundNs);
    }

    /** Returns the nanoseconds that one step takes. */
    static long time(Pace.Step step) throws InterruptedException {
        long startNs = System.nanoTime();
        step.run();
        return System.nanoTime() - startNs;
    }

    private void fitBatch(int most) throws InterruptedException {
        perBatch = Math.clamp((long) (BATCH_NS / runFor(WARMUP_SLICE_NS).nsEach()), 1, most);
    }

    private Round runFor(long durationNs) throws InterruptedException {
        long operations = 0;
        long startNs = System.nanoTime();
        do {
            batch.run(perBatch);
            operations += perBatch;
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
        } while (System.nanoTime() - startNs < durationNs);
        batch.settle();
        long elapsedNs = System.nanoTime() - startNs;
        batch.verify();
        return new Round(operations, elapsedNs);
    }
}
