package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Steps in which each process starts its receives and sends of an {@link Exchange}, and waits for them. */
final class Patterns implements Drill {
    /** The random pattern repeats after so many steps. */
    private static final int STEPS = 256;

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        int ranks = side.count(Parameter.RANKS);
        long size = side.size();
        List<Pipeline> sends = new ArrayList<>();
        List<Pipeline> receives = new ArrayList<>();
        for (int rank = 0; rank < ranks; rank++) {
            Line line = steps.line(side.me(), steps.addressOf(rank), rank);
            sends.add(new Pipeline(line, true, size, 1));
            receives.add(new Pipeline(line, false, size, 1));
        }
        Map<Exchange, Part> parts = new LinkedHashMap<>();
        for (String name : side.orders().text(Parameter.PATTERN).split(",", -1)) {
            Exchange pattern = Parameter.parse(Exchange.class, name);
            Schedule schedule = new Schedule(pattern, steps.rank(), sends, receives);
            parts.put(pattern, new Part(schedule::step, steps::meet));
        }
        steps.measure(parts.values());
        parts.forEach((pattern, part) -> {
            long messages = IntStream.range(0, ranks * ranks)
                    .filter(pair -> pattern.sends(pair / ranks, pair % ranks, ranks, 0))
                    .count();
            Object[] at = {Parameter.PATTERN, pattern};
            steps.report(Figure.MESSAGES, round -> messages * 1e3 / part.ns(round), at);
            steps.report(Figure.BANDWIDTH, round -> messages * size * 1e3 / part.ns(round), at);
        });
    }

    /** One rank's transfers in each step. */
    private static final class Schedule {
        private final List<List<Pipeline>> transfers = new ArrayList<>();
        private int next;

        Schedule(Exchange pattern, int rank, List<Pipeline> sends, List<Pipeline> receives) {
            int ranks = sends.size();
            for (int step = 0; step < STEPS; step++) {
                List<Pipeline> own = new ArrayList<>();
                for (int distance = 1; distance < ranks; distance++) {
                    int other = (rank + distance) % ranks;
                    if (pattern.sends(other, rank, ranks, step)) {
                        own.addFirst(receives.get(other));
                    }
                    if (pattern.sends(rank, other, ranks, step)) {
                        own.addLast(sends.get(other));
                    }
                }
                transfers.add(own);
            }
        }

        void step() throws InterruptedException {
            List<Pipeline> now = transfers.get(next);
            next = (next + 1) % STEPS;
            now.forEach(Pipeline::start);
            for (Pipeline transfer : now) {
                transfer.finishOldest();
            }
        }
    }
}
