package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;
import java.util.List;

/** Answered messages on all rails together, beside the sum of what the same messages reach when pinned to each. */
final class Bonding implements Workload {
    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        List<Double> together = Transfers.measure(side, source);
        double sum = 0;
        for (int rail = 0; rail < RailCounters.rails(side.tocl().counters()); rail++) {
            sum += megabitsAlone(side, source, rail);
        }
        Figure.RAILS_ALONE.report(sum);
        for (double megabits : together) {
            Figure.OF_RAILS_ALONE.report(megabits / sum);
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        new Transfers().follow(side);
    }

    private static double megabitsAlone(Side side, Transfers.Source source, int rail) throws InterruptedException {
        Report.send(Figure.ALIVE);
        long messages = 0;
        long elapsedNs = 0;
        do {
            elapsedNs += Meter.time(() -> source.sendPinned(rail));
            messages++;
        } while (elapsedNs < side.pace().round().toNanos());
        return messages * side.size() * 8e3 / elapsedNs;
    }
}
