package io.tocl.pushpull;

import io.tocl.rail.Path;
import io.tocl.rail.stripe.Gauge;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the stream of records, on one lane at a time. It goes back to the first record that is not acknowledged when it
 * changes lanes, and when a receipt shows that records were lost. So nothing is sent twice merely because the other side
 * is slow to read.
 */
final class StreamWriter {
    /** Messages and offers find no room beyond this. The few records that each open offer causes always do. */
    private static final int ROOM_BYTES = 4 << 20;

    /** Only a peer that sends offers and acknowledges nothing can make it retain so much. */
    private static final int CLOGGED_BYTES = 96 << 20;

    /** A busy stream asks for a receipt after this much, which frees memory and measures the lane. */
    private static final int RECEIPT_EVERY_BYTES = 32 * 1024;

    /** The other side takes a frame in one go, and hands messages over fastest while few of them wait. */
    private static final int FRAME_RECORDS = 256;

    private static final long PROBE_AFTER_NS = 4 * StreamReader.ACKNOWLEDGE_WITHIN_NS;
    private static final long REVIEW_EVERY_NS = 1_000_000;
    private static final long WORTH_A_CHANGE_NS = 50_000;
    /** The burst by which lanes are compared while little is waiting. */
    private static final int TYPICAL_BYTES = 4096;

    final Retained records = new Retained();

    private final List<Lane> lanes;
    private final Tally tally;
    private @Nullable Lane lane;
    private long sent;
    private long mostSent;
    private int uncountedBytes;
    /** When the last acknowledgement came, or the wait for one began. */
    private long progressNs;

    private long reviewedNs;

    StreamWriter(List<Lane> lanes, Tally tally) {
        this.lanes = lanes;
        this.tally = tally;
    }

    @Nullable
    Lane lane() {
        return lane;
    }

    long sentPosition() {
        return sent;
    }

    long unsentBytes() {
        return records.end() - sent;
    }

    boolean hasRoom() {
        return records.bytes() < ROOM_BYTES;
    }

    boolean isClogged() {
        return records.bytes() > CLOGGED_BYTES;
    }

    void control(int kind, int flag, long value) {
        long at = records.reserve(Records.CONTROL_BYTES);
        Words.put(records.words(), at + Records.KIND_AND_TAG, Words.of(kind, flag));
        Words.put(records.words(), at + Records.VALUE, value);
        records.append(Records.CONTROL_BYTES);
    }

    void transmit(long nowNs) {
        if (lane == null || (lanes.size() > 1 && (lane.isStalled() || nowNs - reviewedNs > REVIEW_EVERY_NS))) {
            review(nowNs);
        }
        Lane on = lane;
        while (on != null && sent < records.end() && on.path.isWritable()) {
            long to = records.boundary(sent, sent + Path.MAX_HEAD_BYTES - Frames.RECORDS_BYTES, FRAME_RECORDS);
            int bytes = (int) (to - sent);
            int counted = 0;
            if (sent == records.start()) {
                progressNs = nowNs;
                uncountedBytes = bytes;
            } else if (uncountedBytes + bytes < RECEIPT_EVERY_BYTES || !on.canNumber()) {
                uncountedBytes += bytes;
            } else {
                // On an idle lane the earlier frames may have arrived long ago, and would make it look quick.
                counted = on.gauge().inFlightBytes() > 0 ? uncountedBytes + bytes : bytes;
                uncountedBytes = 0;
            }
            on.sendRecords(records, sent, to, counted, nowNs);
            sent = to;
            mostSent = Math.max(mostSent, to);
        }
    }

    void onAcknowledged(long position, long nowNs) throws MalformedFrameException {
        if (position <= records.start()) {
            return;
        }
        if (position > mostSent || records.boundary(records.start(), position) != position) {
            throw new MalformedFrameException("an acknowledgement of records that were never sent");
        }
        records.release(position);
        sent = Math.max(sent, position);
        progressNs = nowNs;
    }

    /** The frame that had followed the stream up to {@code position} has arrived. */
    void onPassed(long position) {
        if (records.start() < position) {
            goBack();
        }
    }

    void onDetached(Lane gone) {
        if (gone.equals(lane)) {
            goBack();
            lane = null;
        }
    }

    /** Probes the lane if an acknowledgement is overdue. The answer or its absence then tells what to do. */
    void advance(long nowNs) {
        if (lane != null && nowNs - deadlineNs(nowNs + 1) >= 0) {
            lane.probe(nowNs);
            progressNs = nowNs;
        }
    }

    /** Returns its own deadline if that comes before {@code otherNs}, and otherwise that. */
    long deadlineNs(long otherNs) {
        if (lane == null || records.bytes() == 0 || lane.awaitsReceipt()) {
            return otherNs;
        }
        return Endpoint.sooner(
                otherNs, progressNs + PROBE_AFTER_NS + 2 * lane.gauge().roundTripNs());
    }

    private void goBack() {
        tally.resentBytes.addAndGet(sent - records.start());
        sent = records.start();
        if (lane != null) {
            lane.forgetStream();
        }
    }

    /** Moves to another lane if this one has stalled, or if that would be twice as quick. */
    private void review(long nowNs) {
        reviewedNs = nowNs;
        Lane best = lane;
        long bestNs = best == null || best.isStalled()
                ? Long.MAX_VALUE
                : (costNs(best.gauge(), unsentBytes(), nowNs) - WORTH_A_CHANGE_NS) / 2;
        for (int i = 0; i < lanes.size(); i++) {
            Lane other = lanes.get(i);
            long otherNs = costNs(other.gauge(), records.bytes(), nowNs);
            if (best == null || (!other.isStalled() && otherNs < bestNs)) {
                best = other;
                bestNs = other.isStalled() ? Long.MAX_VALUE : otherNs;
            }
        }
        if (best != null && !best.equals(lane)) {
            goBack();
            lane = best;
        }
    }

    private static long costNs(Gauge gauge, long bytes, long nowNs) {
        return gauge.delayNs(nowNs) + gauge.nsFor(bytes + TYPICAL_BYTES);
    }
}
