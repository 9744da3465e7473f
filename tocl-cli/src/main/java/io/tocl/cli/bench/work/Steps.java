package io.tocl.cli.bench.work;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The values of a parameter that one run goes through by itself, which spares a warm-up for each. */
public record Steps(List<?> values) {
    /** How far from a power of two its neighbours are. */
    static final int OFFSET_BYTES = 3;

    /** Makes them from numbers, in rising order and each once. */
    public static Steps sorted(List<? extends Number> numbers) {
        return new Steps(
                numbers.stream().map(Number::longValue).sorted().distinct().toList());
    }

    /** Returns the two sizes, and each power of two from one to the other with its two neighbours. */
    public static Steps aroundPowers(long from, long to) {
        List<Long> sizes = new ArrayList<>(List.of(from, to));
        for (long power = 1; power <= to; power *= 2) {
            if (power >= from) {
                sizes.add(power);
            }
            if (power >= from && power > 4 * OFFSET_BYTES) {
                sizes.addAll(List.of(power - OFFSET_BYTES, power + OFFSET_BYTES));
            }
        }
        return sorted(sizes);
    }

    /** Returns the form in which a child is told. */
    @Override
    public String toString() {
        return values.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
}
