package io.tocl.rail.stripe;

/** A path as a {@link Striper} sees it. */
public abstract class Track {
    /** How far it is ahead of the others when the shares are fixed, in bytes per unit of weight. */
    double lead;

    /** Returns what it delivers. */
    public abstract Gauge gauge();

    /** Returns its fixed share, at least 1. */
    public abstract int weight();

    /** Tells whether it answers in time, and so may be planned with. */
    public abstract boolean isPunctual();

    /** Tells whether it takes a fragment now. */
    public abstract boolean hasRoom();
}
