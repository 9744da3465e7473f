package io.tocl.cli.bench.work;

import io.tocl.Tocl;
import io.tocl.cli.process.Crew;
import java.util.Map;

/** Looks up another process's names in turn: once each as a process that has just joined, and then again and again. */
final class Lookups implements Workload {
    private static final int WRITERS = 64;

    private int next;

    @Override
    public void lead(Side side) throws InterruptedException {
        int count = side.count(Parameter.COUNT);
        try (Crew crew = new Crew()) {
            Map<String, String> directory = DirectoryForm.prepare(side, crew);
            try (Tocl owner = side.joinAgain(directory)) {
                Roll roll = new Roll(count);
                roll.enroll(owner, WRITERS);
                side.pace().warmUp(() -> timeFirstLookups(side, directory, roll, count));
                for (int round = 0; round < side.pace().rounds(); round++) {
                    Figure.UNCACHED_LOOKUP.report(timeFirstLookups(side, directory, roll, count) / 1e3 / count);
                }
                try (Tocl asker = side.joinAgain(directory)) {
                    lookUp(asker, roll, count, count);
                    Meter meter = Meter.warmedUp(times -> lookUp(asker, roll, count, times), side.pace());
                    for (int round = 0; round < side.pace().rounds(); round++) {
                        Figure.CACHED_LOOKUP.report(meter.round().nsEach() / 1e3);
                    }
                }
            }
        }
    }

    private long timeFirstLookups(Side side, Map<String, String> directory, Roll roll, int count)
            throws InterruptedException {
        try (Tocl newcomer = side.joinAgain(directory)) {
            return Meter.time(() -> lookUp(newcomer, roll, count, count));
        }
    }

    private void lookUp(Tocl asker, Roll roll, int count, int times) throws InterruptedException {
        for (int i = 0; i < times; i++) {
            roll.lookUp(asker, next);
            next = next + 1 == count ? 0 : next + 1;
        }
    }
}
