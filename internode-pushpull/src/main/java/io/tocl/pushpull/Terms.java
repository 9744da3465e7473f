package io.tocl.pushpull;

import io.tocl.rail.stripe.Striping;

/**
 * What all endpoints of one process share.
 *
 * @param peerTimeoutNs the silence after which the other side is lost
 */
public record Terms(PushPolicy push, Striping striping, long peerTimeoutNs, PushedBuffer pushed, Tally tally) {
    private static final long MAX_HEARTBEAT_NS = 1_000_000_000;

    /** Returns how long a lane may be idle before it is probed. */
    public long heartbeatNs() {
        return Math.min(MAX_HEARTBEAT_NS, peerTimeoutNs / 4);
    }
}
