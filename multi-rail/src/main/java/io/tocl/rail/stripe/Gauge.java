package io.tocl.rail.stripe;

/**
 * What one path is seen to deliver. Bytes count once the other side has acknowledged them, and time counts only while
 * the path has bytes to deliver, so a path that is given little is not taken for a slow one.
 */
public final class Gauge {
    /** The shortest fragment that is worth cutting off. */
    public static final int MIN_FRAGMENT_BYTES = 4096;

    /** The rate follows a change within about this much busy time. */
    private static final double HORIZON_NS = 40e6;

    /** A measurement older than this says little. */
    private static final long STALE_NS = 250_000_000;

    /** The weight of a guess or a stale measurement. */
    private static final double GUESS_NS = 100e3;

    private static final double GUESSED_BYTES_PER_NS = 0.125;
    private static final long GUESSED_ROUND_TRIP_NS = 200_000;
    private static final double MAX_BYTES_PER_NS = 50;

    /** Kept queued beyond the round trip: enough to bridge a late poll, and all that a small message waits behind. */
    private static final long QUEUE_NS = 3_000_000;

    private static final long MAX_QUEUE_BYTES = 2 << 20;

    /** The longest pause in acknowledgements that the queue is deepened to bridge. */
    private static final double MAX_PAUSE_NS = 12e6;

    /** A pause is forgotten within about this much busy time. */
    private static final double PAUSE_MEMORY_NS = 1e9;

    private static final long MIN_WINDOW_BYTES = 32 << 10;
    private static final long FIRST_WINDOW_BYTES = 128 << 10;
    private static final long MAX_WINDOW_BYTES = 256 << 20;
    private static final long FRAGMENT_NS = 500_000;

    /** A fragment that takes less time than this costs more in system calls than it gains. */
    private static final long MIN_FRAGMENT_NS = 30_000;

    private double bytes = GUESSED_BYTES_PER_NS * GUESS_NS;
    private double busyNs = GUESS_NS;
    private double bytesPerNs = GUESSED_BYTES_PER_NS;
    private long roundTripNs = GUESSED_ROUND_TRIP_NS;
    private double pauseNs;
    private boolean timed;
    private long deliveredBytes;
    private long inFlightBytes;
    private long deliveredNs;
    /** When the path started on the oldest bytes in flight, as its acknowledgements would show it. */
    private long startedNs;

    /** Starts with a guess. */
    public Gauge(long nowNs) {
        deliveredNs = nowNs;
        startedNs = nowNs;
    }

    /** Notes bytes that were handed to the path. */
    public void sent(int count, long nowNs) {
        if (inFlightBytes == 0) {
            startedNs = nowNs + roundTripNs;
        }
        inFlightBytes += count;
    }

    /** Notes that the oldest bytes in flight, sent at {@code sentNs}, were acknowledged. */
    public void delivered(int count, long sentNs, long nowNs) {
        long tookNs = Math.max(1, nowNs - sentNs);
        if (!timed || tookNs < roundTripNs) {
            roundTripNs = tookNs;
            timed = true;
        } else if (count == 0 && sentNs - deliveredNs > 0) {
            // Only a probe of an idle path shows that the way got longer, and one slow answer shows little.
            roundTripNs += Math.min(tookNs - roundTripNs, 2 * roundTripNs) / 8;
        }
        if (count == 0) {
            return;
        }
        if (isStale(sentNs)) {
            bytes = bytesPerNs * GUESS_NS;
            busyNs = GUESS_NS;
        }
        double sampleNs = Math.max(0, Math.min(nowNs - deliveredNs, tookNs - Math.min(roundTripNs, tookNs / 2)));
        double unexplainedNs = Math.min(sampleNs - 2 * count / bytesPerNs, MAX_PAUSE_NS);
        pauseNs = Math.max(unexplainedNs, pauseNs * PAUSE_MEMORY_NS / (PAUSE_MEMORY_NS + sampleNs));
        // One long pause of the receiver weighs no more than the horizon.
        double weight = sampleNs > HORIZON_NS ? HORIZON_NS / sampleNs : 1;
        double kept = HORIZON_NS / (HORIZON_NS + sampleNs * weight);
        bytes = bytes * kept + count * weight;
        busyNs = busyNs * kept + sampleNs * weight;
        bytesPerNs = Math.min(bytes / busyNs, MAX_BYTES_PER_NS);
        deliveredBytes += count;
        inFlightBytes -= count;
        deliveredNs = nowNs;
        startedNs = nowNs;
    }

    /** Notes that bytes in flight will not be acknowledged. */
    public void lost(int count) {
        inFlightBytes -= count;
    }

    /** Returns the rate while it is busy. */
    public double bytesPerNs() {
        return bytesPerNs;
    }

    /** Returns the round trip of a short frame on the idle path. */
    public long roundTripNs() {
        return roundTripNs;
    }

    /** Returns how long acknowledgements have lately paused, as they do when either process waits for a core. */
    public long pauseNs() {
        return (long) pauseNs;
    }

    /** Returns the bytes that are sent and not yet acknowledged. */
    public long inFlightBytes() {
        return inFlightBytes;
    }

    /** Returns how long the path takes for so many bytes. */
    public long nsFor(long count) {
        return (long) (count / bytesPerNs);
    }

    /** Returns how long it would take from now until a short frame is acknowledged. */
    public long delayNs(long nowNs) {
        return inFlightBytes == 0 ? roundTripNs : Math.max(roundTripNs, startedNs + nsFor(inFlightBytes) - nowNs);
    }

    /**
     * Returns how many bytes of fragments may be in flight. If that did not outlast the pauses, the path would run dry in
     * each, seem slower for it, and be given still less.
     */
    public long windowBytes() {
        double wanted = 2 * bytesPerNs * roundTripNs
                + Math.min(bytesPerNs * QUEUE_NS, MAX_QUEUE_BYTES)
                + Math.min(2 * bytesPerNs * pauseNs, MAX_QUEUE_BYTES);
        long earned = Math.min(FIRST_WINDOW_BYTES + deliveredBytes, MAX_WINDOW_BYTES);
        return Math.clamp((long) wanted, MIN_WINDOW_BYTES, earned);
    }

    /** Returns the length of a fragment in the middle of a long message. */
    public int fragmentBytes() {
        long bytesInTime = (long) (bytesPerNs * Math.max(FRAGMENT_NS + pauseNs / 8, roundTripNs / 16.0));
        return (int) Math.clamp(bytesInTime, MIN_FRAGMENT_BYTES, windowBytes() / 2);
    }

    int minFragmentBytes() {
        return Math.clamp((long) (bytesPerNs * MIN_FRAGMENT_NS), MIN_FRAGMENT_BYTES, fragmentBytes());
    }

    boolean isStale(long nowNs) {
        return nowNs - deliveredNs > STALE_NS;
    }
}
