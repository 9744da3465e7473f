package io.tocl.cli.bench.work;

import io.tocl.Tocl;
import io.tocl.cli.process.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What each rail is handed in each slice of time, while answered messages go one after another. */
final class Timeline implements Workload {
    private static final int SLICES = 60;
    private static final long LEAST_SLICE_MS = 10;

    private record Reading(long atNs, Map<String, Long> counters) {}

    private volatile boolean ended;

    @Override
    public void lead(Side side) throws InterruptedException {
        Transfers.Source source = new Transfers.Source(side);
        side.pace().warmUp(() -> source.run(1));
        long timeMs = side.pace().round().toMillis();
        long sliceMs = Math.max(LEAST_SLICE_MS, timeMs / SLICES);
        List<Reading> readings = new ArrayList<>();
        Report.send(BenchWorker.READY);
        Team.run(Thread.ofPlatform().name("watch"), team -> {
            team.start(() -> watch(side.tocl(), sliceMs, Math.max(1, timeMs / sliceMs), readings));
            while (!ended) {
                source.run(1);
            }
            team.join();
        });
        source.verify();
        for (int slice = 1; slice < readings.size(); slice++) {
            Reading before = readings.get(slice - 1);
            Reading after = readings.get(slice);
            for (int rail = 0; rail < RailCounters.rails(after.counters); rail++) {
                long bytes = RailCounters.sent(after.counters, rail) - RailCounters.sent(before.counters, rail);
                double megabits = bytes * 8e3 / Math.max(1, after.atNs - before.atNs);
                Figure.SENDING.reportAt(megabits, Parameter.TIME, slice * sliceMs, Parameter.RAIL, rail);
            }
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        new Transfers().follow(side);
    }

    private void watch(Tocl tocl, long sliceMs, long slices, List<Reading> readings) throws InterruptedException {
        long startNs = System.nanoTime();
        for (long slice = 0; slice <= slices; slice++) {
            Thread.sleep(Duration.ofMillis(slice * sliceMs).minusNanos(System.nanoTime() - startNs));
            Map<String, Long> counters = tocl.counters();
            readings.add(new Reading(System.nanoTime(), counters));
        }
        ended = true;
    }
}
