package io.tocl.benchmarks;

import io.tocl.cli.text.Units;
import org.jspecify.annotations.Nullable;

/**
 * What the first entry of a row must reach.
 *
 * @param reference with one, the limit is on the ratio to it; without, on the figure itself
 */
record Target(Bound bound, double limit, @Nullable Entry reference) {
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
            return new Target(this, factor, reference);
        }

        /** Returns the target of a figure, in its own unit. */
        Target of(double limit) {
            return new Target(this, limit, null);
        }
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
        return bound.words + " " + Units.figure(limit) + (reference == null ? " " + unit : " x " + reference.label());
    }
}
