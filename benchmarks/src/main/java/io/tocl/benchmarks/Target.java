package io.tocl.benchmarks;

import io.tocl.cli.text.Units;
import org.jspecify.annotations.Nullable;

/**
 * What an entry of a row must reach.
 *
 * @param reference the entry that the measure refers to, unless that is the figure itself
 * @param subject the entry that is judged, if it is not the row's first
 * @param aim whether it is only hoped for
 */
record Target(
        Bound bound,
        double limit,
        Measure measure,
        @Nullable Entry reference,
        @Nullable Entry subject,
        boolean aim) {
    /** What the limit is on. */
    enum Measure {
        FIGURE,
        RATIO,
        DIFFERENCE
    }

    /** On which side of its limit a value must be. */
    enum Bound {
        AT_MOST("at most"),
        AT_LEAST("at least"),
        UNDER("under");

        private final String words;

        Bound(String words) {
            this.words = words;
        }

        /** Returns the target of a ratio to {@code reference}. */
        Target times(double factor, Entry reference) {
            return new Target(this, factor, Measure.RATIO, reference, null, false);
        }

        /** Returns the target of how much a figure exceeds that of {@code reference}. */
        Target above(double margin, Entry reference) {
            return new Target(this, margin, Measure.DIFFERENCE, reference, null, false);
        }

        /** Returns the target of a figure, in its own unit. */
        Target of(double limit) {
            return new Target(this, limit, Measure.FIGURE, null, null, false);
        }
    }

    /** Returns this target for another entry than the row's first. */
    Target on(Entry other) {
        return new Target(bound, limit, measure, reference, other, aim);
    }

    Target asAim() {
        return new Target(bound, limit, measure, reference, subject, true);
    }

    boolean isMetBy(double value) {
        return switch (bound) {
            case AT_MOST -> value <= limit;
            case AT_LEAST -> value >= limit;
            case UNDER -> value < limit;
        };
    }

    /** Puts it in words, for figures in {@code unit}. */
    String describe(String unit) {
        String other = reference == null ? "" : reference.label();
        String rest = switch (measure) {
            case FIGURE -> unit;
            case RATIO -> "x " + other;
            case DIFFERENCE -> unit + " above " + other;
        };
        return (aim ? "aim: " : "") + bound.words + " " + Units.figure(limit) + " " + rest;
    }
}
