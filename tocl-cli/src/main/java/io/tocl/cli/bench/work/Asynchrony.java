package io.tocl.cli.bench.work;

/** 1 - (time to start + time to wait) / time of the transfer, with a long computation between start and wait. */
final class Asynchrony implements Workload {
    private static final int COMPUTE_PER_TRANSFER = 3;

    private long computedNs;

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> {
            share(source::sendDuring, 0);
            share(source::fetchDuring, 0);
        });
        long halfNs = side.pace().round().toNanos() / 2;
        for (int round = 0; round < side.pace().rounds(); round++) {
            Figure.SEND_ASYNCHRONY.report(share(source::sendDuring, halfNs));
            Figure.RECEIVE_ASYNCHRONY.report(share(source::fetchDuring, halfNs));
            source.verify();
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        new Transfers().follow(side);
    }

    private double share(Transfers.Around transfer, long leastNs) throws InterruptedException {
        long startNs = System.nanoTime();
        long transfersNs = 0;
        long inCallsNs = 0;
        do {
            long transferNs = Meter.time(() -> transfer.run(() -> {}));
            long bothNs = Meter.time(
                    () -> transfer.run(() -> computedNs = Computation.spin(COMPUTE_PER_TRANSFER * transferNs)));
            transfersNs += transferNs;
            inCallsNs += bothNs - computedNs;
        } while (System.nanoTime() - startNs < leastNs);
        return 1 - (double) inCallsNs / transfersNs;
    }
}
