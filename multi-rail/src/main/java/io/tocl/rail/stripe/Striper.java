package io.tocl.rail.stripe;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the track and the length of the next fragment for one peer. */
public final class Striper {
    private static final int FIXED_FRAGMENT_BYTES = 64 * 1024;

    /** With so much waiting, a track that has long had nothing gets a trial, in case it has become quicker. */
    private static final int TRIAL_ABOVE_BYTES = 512 * 1024;

    private static final int TRIAL_BYTES = 32 * 1024;

    /**
     * A track is given work for at most this part of the time that is left, or for the time below. So the last bytes are
     * shared out late, and make up for errors in the rates.
     */
    private static final double COMMITTED_SHARE = 0.6;

    private static final long MIN_COMMITTED_NS = 2_000_000;

    private final Striping striping;
    private final int longestBytes;
    private int fragmentBytes;

    /** Makes one that shares in the given way, in fragments of up to {@code longestBytes}; with 0, of its own choice. */
    public Striper(Striping striping, int longestBytes) {
        this.striping = striping;
        this.longestBytes = longestBytes;
    }

    /**
     * Returns the track that is to take a fragment now, or null to wait for an acknowledgement.
     *
     * @param waitingBytes all that is ready to be sent, at least 1
     */
    public <T extends Track> @Nullable T next(List<T> tracks, long waitingBytes, long nowNs) {
        T track = striping == Striping.ADAPTIVE ? soonest(tracks, waitingBytes, nowNs) : inTurn(tracks);
        return track != null && track.hasRoom() ? track : null;
    }

    /** Returns the most bytes that the track from the last {@link #next} is to take. */
    public int fragmentBytes() {
        return fragmentBytes;
    }

    /** Notes what that track really took. */
    public void took(Track track, int bytes) {
        track.lead += (double) bytes / (striping == Striping.WEIGHTED ? track.weight() : 1);
    }

    private <T extends Track> @Nullable T inTurn(List<T> tracks) {
        T last = null;
        for (int i = 0; i < tracks.size(); i++) {
            T track = tracks.get(i);
            if (track.isPunctual() && (last == null || track.lead < last.lead)) {
                last = track;
            }
        }
        double base = last == null ? 0 : last.lead;
        for (int i = 0; i < tracks.size(); i++) {
            // A track that was away does not get to catch up.
            tracks.get(i).lead = Math.max(0, tracks.get(i).lead - base);
        }
        fragmentBytes = longestBytes > 0 ? longestBytes : FIXED_FRAGMENT_BYTES;
        return last;
    }

    private <T extends Track> @Nullable T soonest(List<T> tracks, long waitingBytes, long nowNs) {
        double finishNs = finishNs(tracks, waitingBytes, nowNs);
        T chosen = null;
        long chosenDelayNs = Long.MAX_VALUE;
        T alone = null;
        long aloneNs = Long.MAX_VALUE;
        boolean shared = false;
        for (int i = 0; i < tracks.size(); i++) {
            T track = tracks.get(i);
            if (!track.isPunctual()) {
                continue;
            }
            Gauge gauge = track.gauge();
            long delayNs = gauge.delayNs(nowNs);
            long share = (long) Math.ceil((finishNs - delayNs) * gauge.bytesPerNs());
            if (share >= gauge.minFragmentBytes()) {
                shared = true;
                double committedNs =
                        tracks.size() == 1 ? finishNs : Math.max(MIN_COMMITTED_NS, COMMITTED_SHARE * finishNs);
                if (delayNs < chosenDelayNs && delayNs - 2 * gauge.roundTripNs() <= committedNs && track.hasRoom()) {
                    chosen = track;
                    chosenDelayNs = delayNs;
                    boolean crumbLeft = waitingBytes - share < Gauge.MIN_FRAGMENT_BYTES;
                    long stepBytes = tracks.size() == 1 ? waitingBytes : (long) (committedNs / 4 * gauge.bytesPerNs());
                    long mostBytes = Math.min(Math.max(stepBytes, Gauge.MIN_FRAGMENT_BYTES), longestFor(gauge));
                    fragmentBytes = (int) Math.min(crumbLeft ? waitingBytes : share, mostBytes);
                }
            } else if (waitingBytes > TRIAL_ABOVE_BYTES && gauge.inFlightBytes() == 0 && gauge.isStale(nowNs)) {
                if (track.hasRoom()) {
                    fragmentBytes = Math.min(TRIAL_BYTES, longestBytes > 0 ? longestBytes : 2 * gauge.fragmentBytes());
                    return track;
                }
            }
            if (delayNs + gauge.nsFor(waitingBytes) < aloneNs) {
                alone = track;
                aloneNs = delayNs + gauge.nsFor(waitingBytes);
            }
        }
        if (shared || alone == null) {
            return chosen;
        }
        fragmentBytes = longestFor(alone.gauge());
        return alone;
    }

    /** Returns the longest fragment for a path that shares with no other. */
    public int longestFor(Gauge gauge) {
        return longestBytes > 0 ? longestBytes : gauge.fragmentBytes();
    }

    /** Returns in how long the tracks would finish together, leaving out those that are busy for longer anyway. */
    private static double finishNs(List<? extends Track> tracks, long waitingBytes, long nowNs) {
        double finishNs = Double.MAX_VALUE;
        for (int round = 0; round < tracks.size(); round++) {
            double bytes = (double) waitingBytes;
            double bytesPerNs = 0;
            for (int i = 0; i < tracks.size(); i++) {
                Gauge gauge = tracks.get(i).gauge();
                long delayNs = gauge.delayNs(nowNs);
                if (tracks.get(i).isPunctual() && delayNs <= finishNs) {
                    bytes += delayNs * gauge.bytesPerNs();
                    bytesPerNs += gauge.bytesPerNs();
                }
            }
            if (bytes / bytesPerNs >= finishNs) {
                break;
            }
            finishNs = bytes / bytesPerNs;
        }
        return finishNs;
    }
}
