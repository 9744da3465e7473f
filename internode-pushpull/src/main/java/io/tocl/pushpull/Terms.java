package io.tocl.pushpull;

import io.tocl.rail.stripe.Striping;

/**
 * What all endpoints of one process share.
 *
 * @param fragmentBytes the longest fragment, or 0 to leave that to the striping
 * @param peerTimeoutNs the silence after which the other side is lost
 */
public record Terms(
        PushPolicy push, Striping striping, int fragmentBytes, long peerTimeoutNs, PushedBuffer pushed, Tally tally) {
    private static final long MAX_HEARTBEAT_NS = 1_000_000_000;

    /** Makes terms that leave the length of fragments to the striping. */
    public Terms(PushPolicy push, Striping striping, long peerTimeoutNs, PushedBuffer pushed, Tally tally) {
        this(push, striping, 0, peerTimeoutNs, pushed, tally);
    }

    /** Returns how long a lane may be idle before it is probed. */
    public long heartbeatNs() {
        return Math.min(MAX_HEARTBEAT_NS, peerTimeoutNs / 4);
    }
}
