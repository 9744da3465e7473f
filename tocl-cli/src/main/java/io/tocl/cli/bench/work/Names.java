package io.tocl.cli.bench.work;

import io.tocl.Entry;
import io.tocl.Tocl;
import io.tocl.cli.process.Crew;
import java.util.List;
import java.util.Map;

/** In each round a new process enrolls many names, another queries them all, and the first leaves. */
final class Names implements Workload {
    /** The same for every count, so that a small one does not meet colder code than a large one. */
    private static final int WARMUP_NAMES = 5000;

    private record Cost(double enrollNs, double queryNs) {}

    @Override
    public void lead(Side side) throws InterruptedException {
        try (Crew crew = new Crew()) {
            Map<String, String> directory = DirectoryForm.prepare(side, crew);
            if (side.pace().warmup().isPositive()) {
                side.pace().warmUp(() -> measure(side, directory, WARMUP_NAMES));
            }
            for (int round = 0; round < side.pace().rounds(); round++) {
                Cost cost = measure(side, directory, side.count(Parameter.COUNT));
                Figure.NAME_REGISTERED.report(cost.enrollNs / 1e3);
                Figure.NAME_QUERIED.report(cost.queryNs / 1e3);
            }
        }
    }

    private static Cost measure(Side side, Map<String, String> directory, int count) throws InterruptedException {
        Roll roll = new Roll(count);
        try (Tocl owner = side.joinAgain(directory);
                Tocl asker = side.joinAgain(directory)) {
            long enrollNs = Meter.time(() -> roll.enroll(owner, side.count(Parameter.WRITERS)));
            long startNs = System.nanoTime();
            List<Entry> found = asker.query(Roll.QUERY);
            long queryNs = System.nanoTime() - startNs;
            roll.check(found);
            return new Cost((double) enrollNs / count, (double) queryNs / count);
        }
    }
}
