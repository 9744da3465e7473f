package io.tocl.cli.bench.work;

import io.tocl.cli.bench.Spread;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a curve of bandwidth by size shows.
 *
 * @param bandwidths for each size in rising order, a value a round
 */
record Shape(Map<Long, List<Double>> bandwidths) {
    /** By what share the bandwidth falls on reaching a size; below 0 if it rises. */
    record Dip(long size, double share) {}

    double peak() {
        return bandwidths.values().stream().mapToDouble(Shape::median).max().orElseThrow();
    }

    long firstReaching(double shareOfPeak) {
        double wanted = shareOfPeak * peak();
        return bandwidths.entrySet().stream()
                .filter(point -> median(point.getValue()) >= wanted)
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    /**
     * Returns the worst step between sizes that are a few bytes apart, if there are such. So small a step changes the
     * protocol or nothing, while a longer one also changes what fits a cache. The two are compared round by round.
     */
    Optional<Dip> worstDip() {
        List<Map.Entry<Long, List<Double>>> points = List.copyOf(bandwidths.entrySet());
        List<Dip> dips = new ArrayList<>();
        for (int i = 1; i < points.size(); i++) {
            long size = points.get(i).getKey();
            long smaller = points.get(i - 1).getKey();
            List<Double> before = points.get(i - 1).getValue();
            List<Double> after = points.get(i).getValue();
            if (smaller > 0 && size - smaller <= Steps.OFFSET_BYTES) {
                List<Double> falls = IntStream.range(0, after.size())
                        .mapToObj(round -> 1 - after.get(round) / before.get(round))
                        .toList();
                dips.add(new Dip(size, median(falls)));
            }
        }
        return dips.stream().max(Comparator.comparingDouble(Dip::share));
    }

    private static double median(List<Double> rounds) {
        return Spread.of(rounds).median();
    }
}
