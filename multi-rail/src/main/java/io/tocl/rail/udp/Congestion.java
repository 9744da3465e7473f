package io.tocl.rail.udp;

/**
 * How many datagrams may be in flight. Loss alone does not show a bottleneck, so the rule depends on whether a queue is
 * standing, which is when even the quickest answer of a round trip was slow.
 *
 * <ul>
 *   <li>With a queue, it is TCP's: one more each round trip, and 30% fewer after a round trip with loss.
 *   <li>Without, each loss costs one datagram and each arrival earns a 32nd. So the window grows below 3% of loss and
 *       shrinks above, which is what bounds the loss at a bottleneck whose buffer is too short to show as delay.
 * </ul>
 */
final class Congestion {
    static final int FIRST_WINDOW = 32;

    private static final int MIN_WINDOW = 4;
    private static final double BACK_OFF = 0.7;
    private static final double GAIN = 1.0 / 32;
    /** What a round trip earns besides, so that a small window grows too. Each datagram earned is lost again. */
    private static final double SMALL_STEP = 0.25;

    private static final long MIN_QUEUE_NS = 1_000_000;

    private double window = FIRST_WINDOW;
    /** Doubling each round trip, until the first sign of a bottleneck. */
    private boolean starting = true;

    private boolean queueing;
    private boolean filled;
    private boolean filledBefore;
    private long roundEnd;
    private long quickestNs = Long.MAX_VALUE;
    private double roundFloor = FIRST_WINDOW / 2.0;
    private int roundLosses;
    /** Losses before this serial have been answered. */
    private long recoveryEnd;

    int window() {
        return (int) window;
    }

    /** Notes how many are in flight after a send. A window that is not used has not shown that it may grow. */
    void onSent(int inFlight) {
        filled |= 2 * inFlight >= window;
    }

    /** Notes the round trip of the newest datagram that has arrived. */
    void onSample(long serial, long sampleNs, long baseNs, long nextSerial) {
        quickestNs = Math.min(quickestNs, sampleNs);
        if (serial < roundEnd) {
            return;
        }
        queueing = quickestNs - baseNs > Math.max(MIN_QUEUE_NS, baseNs / 8);
        starting &= !(queueing && roundLosses > 0);
        quickestNs = Long.MAX_VALUE;
        roundEnd = nextSerial;
        roundFloor = Math.max(MIN_WINDOW, window / 2);
        roundLosses = 0;
        filledBefore = filled;
        filled = false;
    }

    /** Notes arrivals. The window stays within {@code limit}, which the other side's socket sets. */
    void onArrived(int count, int limit) {
        if (filled || filledBefore) {
            window += count * (queueing ? 1 / window : starting ? 1 : GAIN + SMALL_STEP / window);
        }
        window = Math.min(window, limit);
    }

    /** Keeps the bytes in flight as they are when datagrams become longer. */
    void onLonger(int oldBytes, int newBytes) {
        window = Math.max(Math.min(window, FIRST_WINDOW), window * oldBytes / newBytes);
        roundFloor = Math.min(roundFloor, window);
    }

    void onLost(long serial, long nextSerial) {
        roundLosses++;
        if (serial < recoveryEnd) {
            return;
        }
        if (queueing || (starting && roundLosses > 2 + window / 16)) {
            window = Math.max(MIN_WINDOW, window * BACK_OFF);
            recoveryEnd = nextSerial;
            starting = false;
        } else if (window > roundFloor) {
            window = Math.max(roundFloor, window - 1);
        }
    }
}
