package io.tocl.rail.udp;

/** How long acknowledgements take. */
final class RoundTrip {
    private static final long GUESS_NS = 2_000_000;

    /** The shortest round trip is forgotten after one or two of these, in case the way has become longer. */
    private static final long EPOCH_NS = 5_000_000_000L;

    private long smoothNs = GUESS_NS;
    private long spreadNs = GUESS_NS / 2;
    private long shortestNs = Long.MAX_VALUE;
    private long shortestBeforeNs = Long.MAX_VALUE;
    private long epochNs;

    RoundTrip(long nowNs) {
        epochNs = nowNs;
    }

    void add(long sampleNs, long nowNs) {
        if (shortestNs == Long.MAX_VALUE) {
            smoothNs = sampleNs;
            spreadNs = sampleNs / 2;
        }
        // One pause of the other process must not make the next timeouts as long as that pause.
        long errorNs = Math.min(sampleNs - smoothNs, 4 * smoothNs + Format.ACK_DELAY_NS);
        spreadNs += (Math.abs(errorNs) - spreadNs) / 4;
        smoothNs += errorNs / 8;
        if (nowNs - epochNs > EPOCH_NS) {
            epochNs = nowNs;
            shortestBeforeNs = shortestNs;
            shortestNs = sampleNs;
        }
        shortestNs = Math.min(shortestNs, sampleNs);
    }

    /** Returns the round trip with empty queues. */
    long baseNs() {
        return Math.min(shortestNs, shortestBeforeNs);
    }

    /** Returns the age at which a datagram that was overtaken counts as lost. Only the quick ones get timed. */
    long overtakenNs() {
        return 2 * (smoothNs + spreadNs);
    }

    /** Returns how long silence may last before a ping asks what has arrived. */
    long timeoutNs() {
        return smoothNs + Math.max(smoothNs / 8, 2 * spreadNs) + 2 * Format.ACK_DELAY_NS;
    }
}
