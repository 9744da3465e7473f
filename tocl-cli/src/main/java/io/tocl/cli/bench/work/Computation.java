package io.tocl.cli.bench.work;

/** A fixed amount of work, so that whatever CPU the library takes from it shows. One thread uses it. */
final class Computation {
    private static final int STEPS_PER_CALL = 1000;
    private static final int STEPS_TO_CALIBRATE = 1_000_000;
    private static final int CALIBRATIONS = 5;

    /** The result, kept so that the compiler cannot drop the work. */
    private long state = 1;

    /** Returns how many steps take this long now. */
    long stepsFor(double ns) {
        long leastNs = Long.MAX_VALUE;
        for (int i = 0; i < CALIBRATIONS; i++) {
            long startNs = System.nanoTime();
            run(STEPS_TO_CALIBRATE);
            leastNs = Math.min(leastNs, System.nanoTime() - startNs);
        }
        return (long) Math.ceil(ns * STEPS_TO_CALIBRATE / leastNs);
    }

    void run(long steps) {
        for (long left = steps; left > 0; left -= STEPS_PER_CALL) {
            state = scramble(state, (int) Math.min(left, STEPS_PER_CALL));
        }
    }

    /** Keeps the processor busy by the clock, and returns for how long. */
    static long spin(long ns) {
        long startNs = System.nanoTime();
        long spentNs;
        do {
            spentNs = System.nanoTime() - startNs;
        } while (spentNs < ns);
        return spentNs;
    }

    /** Each step needs the one before and no memory, so its time is steady. */
    private static long scramble(long seed, int steps) {
        long value = seed;
        for (int step = 0; step < steps; step++) {
            value ^= value << 13;
            value ^= value >>> 7;
            value ^= value << 17;
        }
        return value;
    }
}
