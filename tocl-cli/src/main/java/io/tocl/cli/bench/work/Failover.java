package io.tocl.cli.bench.work;

import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import java.io.File;
import java.time.Duration;

/** The longest of the answered messages that go while the parent breaks a link, and for a round after that. */
public final class Failover implements Workload {
    /** The file in the scratch folder by which the parent says that the link is broken. The leader takes it away. */
    public static final String BROKEN = "broken";

    private static final Duration RAIL_PATIENCE = Duration.ofSeconds(10);

    Failover() {}

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> source.run(1));
        awaitUseOfFirstRail(side, source);
        File broken = side.orders().folder().resolve(BROKEN).toFile();
        Report.send(BenchWorker.READY);
        long worstNs = 0;
        while (!broken.delete()) {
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

    /** Sends until the first rail takes a hundredth of a message, since breaking an idle link would show nothing. */
    private static void awaitUseOfFirstRail(Side side, Transfers.Source source) throws InterruptedException {
        long endNs = System.nanoTime() + RAIL_PATIENCE.toNanos();
        do {
            long before = RailCounters.sent(side.tocl().counters(), 0);
            source.run(1);
            if (RailCounters.sent(side.tocl().counters(), 0) - before > side.size() / 100) {
                return;
            }
        } while (System.nanoTime() - endNs < 0);
        throw new Failure("the link to be broken carries next to nothing; put a faster one first, or raise --size");
    }

    private static long timeOne(Transfers.Source source) throws InterruptedException {
        long startNs = System.nanoTime();
        source.run(1);
        return System.nanoTime() - startNs;
    }
}
