package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;
import java.nio.file.Files;
import java.nio.file.Path;

/** The longest of the answered messages that go while the parent breaks a link, and for a round after that. */
public final class Failover implements Workload {
    /** The file in the scratch folder by which the parent says that the link is broken. */
    public static final String BROKEN = "broken";

    Failover() {}

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> source.run(1));
        Path broken = side.orders().folder().resolve(BROKEN);
        Report.send(BenchWorker.READY);
        long worstNs = 0;
        while (!Files.exists(broken)) {
            worstNs = Math.max(worstNs, timeOne(source));
        }
        long endNs = System.nanoTime() + side.pace().round().toNanos();
        do {
            worstNs = Math.max(worstNs, timeOne(source));
        } while (System.nanoTime() - endNs < 0);
        source.verify();
        Figure.WORST_MESSAGE.report(worstNs / 1e6);
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        new Transfers().follow(side);
    }

    private static long timeOne(Transfers.Source source) throws InterruptedException {
        long startNs = System.nanoTime();
        source.run(1);
        return System.nanoTime() - startNs;
    }
}
