package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Two values of one setting that have taken turns at the same work.
 *
 * @param bouts one for each size, in rising order
 */
record Duel(List<Bout> bouts) {
    /** The two at one size. */
    record Bout(long size, Part first, Part second) {
        double ratio(int round) {
            return first.ns(round) / second.ns(round);
        }

        boolean firstWins() {
            return first.medianNs() <= second.medianNs();
        }
    }

    static Duel measure(
            Side side,
            Lockstep steps,
            String key,
            String first,
            String second,
            List<Long> sizes,
            BiFunction<Line, Long, Part> work)
            throws InterruptedException {
        try (Variants variants = new Variants(side, steps)) {
            Line one = variants.open(Map.of(key, first));
            Line other = variants.open(Map.of(key, second));
            List<Bout> bouts = sizes.stream()
                    .map(size -> new Bout(size, work.apply(one, size), work.apply(other, size)))
                    .toList();
            variants.measure(bouts.stream()
                    .flatMap(bout -> Stream.of(bout.first, bout.second))
                    .toList());
            return new Duel(bouts);
        }
    }

    /**
     * Returns at how many of the sizes, from the least on, the first value should be used. That is the split with the
     * most winners on their side of it, so that one stray size does not decide.
     */
    int crossover() {
        return split(bouts.stream().map(Bout::firstWins).toList());
    }

    static int split(List<Boolean> firstWins) {
        int best = 0;
        int bestLead = 0;
        int lead = 0;
        for (int i = 0; i < firstWins.size(); i++) {
            lead += firstWins.get(i) ? 1 : -1;
            if (lead >= bestLead) {
                best = i + 1;
                bestLead = lead;
            }
        }
        return best;
    }

    /** Reports the time of each value at each size, in microseconds for one of the messages of an operation. */
    void report(Lockstep steps, Figure figure, int messages, String first, String second) {
        for (Bout bout : bouts) {
            double unitNs = 1e3 * messages;
            steps.report(
                    figure,
                    round -> bout.first.ns(round) / unitNs,
                    Parameter.SIZE,
                    bout.size,
                    Parameter.VARIANT,
                    first);
            steps.report(
                    figure,
                    round -> bout.second.ns(round) / unitNs,
                    Parameter.SIZE,
                    bout.size,
                    Parameter.VARIANT,
                    second);
        }
    }
}
