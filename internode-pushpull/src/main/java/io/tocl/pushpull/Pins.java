package io.tocl.pushpull;

import java.util.ArrayList;
import java.util.List;

/** Which lanes a message that is pinned to a rail may take: those of its rail while that works, and otherwise all. */
final class Pins {
    /** A rail that is silent for less than this is more likely waiting for the other process than broken. */
    private static final long PATIENCE_NS = 500_000_000;

    private final List<Lane> lanes;
    private final List<Lane> chosen = new ArrayList<>();
    /** A bit for each rail whose first connection is still being made. */
    int awaitedRails;

    Pins(List<Lane> lanes) {
        this.lanes = lanes;
    }

    /** Tells whether a message that is pinned to this rail stays on it for now. */
    boolean holds(int rail, long nowNs) {
        if (rail < 0) {
            return false;
        }
        for (int i = 0; i < lanes.size(); i++) {
            if (lanes.get(i).rail == rail && lanes.get(i).stalledForNs(nowNs) < PATIENCE_NS) {
                return true;
            }
        }
        return rail < Integer.SIZE && (awaitedRails & 1 << rail) != 0;
    }

    /** Returns the lanes of a rail, in a list that is valid until the next call. */
    List<Lane> lanesOf(int rail) {
        chosen.clear();
        for (int i = 0; i < lanes.size(); i++) {
            if (lanes.get(i).rail == rail) {
                chosen.add(lanes.get(i));
            }
        }
        return chosen;
    }
}
