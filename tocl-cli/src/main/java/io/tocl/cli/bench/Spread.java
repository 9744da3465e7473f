package io.tocl.cli.bench;

import io.tocl.cli.text.Units;
import java.util.List;

/** The values of a figure over rounds, in the order taken, with their median and range. */
public record Spread(double median, double min, double max, List<Double> rounds) {
    /** Sums up one value or more. */
    public static Spread of(List<Double> rounds) {
        List<Double> sorted = rounds.stream().sorted().toList();
        double median = (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
        return new Spread(median, sorted.getFirst(), sorted.getLast(), List.copyOf(rounds));
    }

    /** Returns the lowest and the highest value as text. */
    public String range() {
        return Units.figure(min) + ".." + Units.figure(max);
    }
}
