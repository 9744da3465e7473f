package io.tocl.cli.bench.work;

/**
 * The share of a transfer that hides behind a computation: (compute + transfer - both) / transfer. The computation is
 * a fixed amount of work, so whatever CPU the library takes from it counts against the library.
 */
final class Overlap implements Workload {
    private static final double COMPUTE_PER_TRANSFER = 1.25;
    private static final int STEPS_PER_SLICE = 1000;
    private static final int SLICES_TO_CALIBRATE = 5000;

    /** The result of the computation, kept so that the compiler cannot drop it. */
    private volatile long state = 1;

    /** A transfer with something done in its middle. */
    @FunctionalInterface
    private interface Around {
        void run(Runnable work) throws InterruptedException;
    }

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> {
            source.sendDuring(() -> compute(SLICES_TO_CALIBRATE));
            source.fetchDuring(() -> compute(SLICES_TO_CALIBRATE));
        });
        for (int round = 0; round < side.pace().rounds(); round++) {
            Figure.SEND_OVERLAP.report(overlap(source::sendDuring, side.pace()));
            Figure.RECEIVE_OVERLAP.report(overlap(source::fetchDuring, side.pace()));
            source.verify();
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        new Transfers().follow(side);
    }

    private double overlap(Around transfer, Pace pace) throws InterruptedException {
        double sliceNs = (double) time(() -> compute(SLICES_TO_CALIBRATE)) / SLICES_TO_CALIBRATE;
        long transfersNs = 0;
        long hiddenNs = 0;
        do {
            long transferNs = time(() -> transfer.run(() -> {}));
            long slices = (long) Math.ceil(COMPUTE_PER_TRANSFER * transferNs / sliceNs);
            long computeNs = time(() -> compute(slices));
            long bothNs = time(() -> transfer.run(() -> compute(slices)));
            transfersNs += transferNs;
            hiddenNs += computeNs + transferNs - bothNs;
        } while (transfersNs < pace.round().toNanos() / 2); // the other direction has the other half
        return (double) hiddenNs / transfersNs;
    }

    private void compute(long slices) {
        long value = state;
        for (long slice = 0; slice < slices; slice++) {
            value = scramble(value);
        }
        state = value;
    }

    /** Each step needs the one before and no memory, so its time is steady. */
    private static long scramble(long seed) {
        long value = seed;
        for (int step = 0; step < STEPS_PER_SLICE; step++) {
            value ^= value << 13;
            value ^= value >>> 7;
            value ^= value << 17;
        }
        return value;
    }

    private static long time(Pace.Step step) throws InterruptedException {
        long startNs = System.nanoTime();
        step.run();
        return System.nanoTime() - startNs;
    }
}
