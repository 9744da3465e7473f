package io.tocl.cli.bench.work;

/**
 * The share of a transfer that hides behind a computation: (compute + transfer - both) / transfer. The computation is
 * a fixed amount of work, so whatever CPU the library takes from it counts against the library.
 */
final class Overlap implements Workload {
    private static final double COMPUTE_PER_TRANSFER = 1.25;
    private static final int WARMUP_STEPS = 5_000_000;

    private final Computation computation = new Computation();

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> {
            source.sendDuring(() -> computation.run(WARMUP_STEPS));
            source.fetchDuring(() -> computation.run(WARMUP_STEPS));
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

    private double overlap(Transfers.Around transfer, Pace pace) throws InterruptedException {
        double stepsPerNs = computation.stepsFor(1e9) / 1e9;
        long transfersNs = 0;
        long hiddenNs = 0;
        do {
            long transferNs = Meter.time(() -> transfer.run(() -> {}));
            long steps = (long) Math.ceil(COMPUTE_PER_TRANSFER * transferNs * stepsPerNs);
            long computeNs = Meter.time(() -> computation.run(steps));
            long bothNs = Meter.time(() -> transfer.run(() -> computation.run(steps)));
            transfersNs += transferNs;
            hiddenNs += computeNs + transferNs - bothNs;
        } while (transfersNs < pace.round().toNanos() / 2); // the other direction has the other half
        return (double) hiddenNs / transfersNs;
    }
}
