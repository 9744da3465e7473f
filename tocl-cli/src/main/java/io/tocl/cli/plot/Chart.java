package io.tocl.cli.plot;

import io.tocl.cli.bench.Spread;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one picture shows.
 *
 * @param note what all of its figures have in common
 * @param across the parameter along the horizontal axis; without one, each series is a bar
 * @param quantity what the values are, with their unit
 * @param marks moments along the horizontal axis, by name
 */
record Chart(
        String title,
        String note,
        @Nullable String across,
        String quantity,
        List<Series> series,
        Map<String, Double> marks) {
    private static final int MOST_NAME_CHARS = 60;

    /** One line, or one bar. */
    record Series(String name, List<Point> points) {}

    /** One figure, at a value of the parameter across. */
    record Point(double at, Spread value) {}

    /** Returns the title in a form that is safe in a path. */
    String fileName() {
        String plain = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return plain.substring(0, Math.min(plain.length(), MOST_NAME_CHARS)).replaceAll("^-|-$", "");
    }

    Stream<Point> points() {
        return series.stream().flatMap(one -> one.points.stream());
    }
}
