package io.tocl.pushpull;

import io.tocl.spi.LinkListener;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Takes the records of the other side's stream, each once and in order, and hands them to whom they concern. */
final class StreamReader {
    /** How long an acknowledgement waits for a frame that goes back anyway. */
    static final long ACKNOWLEDGE_WITHIN_NS = 2_000_000;

    private final LinkListener listener;
    private final StreamWriter outgoing;
    private final Sends sends;
    private final Receives receives;
    private long position;
    private @Nullable Lane lastLane;
    private boolean owed;
    private boolean finished;

    StreamReader(LinkListener listener, StreamWriter outgoing, Sends sends, Receives receives) {
        this.listener = listener;
        this.outgoing = outgoing;
        this.sends = sends;
        this.receives = receives;
    }

    long position() {
        return position;
    }

    /** Tells whether the goodbye has come. */
    boolean isFinished() {
        return finished;
    }

    /** Tells whether the other side has yet to hear of the position. */
    boolean isOwed() {
        return owed;
    }

    void told() {
        owed = false;
    }

    /** Sends the position back the way that the records came. */
    void acknowledge() {
        if (lastLane != null && lastLane.attached) {
            lastLane.signal();
        }
        owed = false; // if it could not leave, the other side's probe will ask
    }

    /** Reads the records of a frame. After a gap it drops them all, since the other side will go back. */
    void read(Lane lane, MemorySegment buffer, long offset, int headBytes, long nowNs) throws MalformedFrameException {
        long at = offset + Frames.RECORDS_BYTES;
        long end = offset + headBytes;
        long from = Words.get(buffer, offset + Frames.POSITION);
        if (from < 0) {
            throw new MalformedFrameException("a negative position in the stream");
        }
        lastLane = lane;
        owed = true;
        if (from > position || outgoing.isClogged()) {
            return;
        }
        at += Math.min(position - from, end - at);
        while (at < end && !finished) {
            long first = end - at < Records.CONTROL_BYTES ? 0 : Words.get(buffer, at + Records.KIND_AND_TAG);
            int header = Words.low(first);
            int bytes = Records.bytes(header);
            if (bytes < 0 || bytes > end - at) {
                throw new MalformedFrameException("a record of an unknown kind or an impossible length");
            }
            // First, so that a frame sent from within the listener acknowledges this record.
            position += bytes;
            owed = true;
            if (Records.kind(header) == Records.MESSAGE) {
                listener.onMessage(
                        Words.get(buffer, at + Records.SOURCE),
                        Words.get(buffer, at + Records.TARGET),
                        Words.high(first),
                        buffer,
                        at + Records.MESSAGE_BYTES,
                        Records.payloadBytes(header));
            } else {
                try {
                    dispatch(header, Words.high(first), buffer, at, nowNs);
                } catch (MalformedFrameException e) {
                    position -= bytes; // it has changed nothing, and a sound copy may come on another lane
                    throw e;
                }
            }
            at += bytes;
        }
    }

    private void dispatch(int header, int tagOrFlag, MemorySegment buffer, long at, long nowNs)
            throws MalformedFrameException {
        long value = Words.get(buffer, at + Records.VALUE);
        switch (Records.kind(header)) {
            case Records.PULL -> sends.onPull(value, tagOrFlag == 1);
            case Records.DONE -> sends.onDone(value);
            case Records.REFUSE -> sends.onRefuse(value);
            case Records.CREDIT -> sends.onCredit(value);
            case Records.GO -> receives.onGo(value);
            case Records.WITHDRAW -> receives.onWithdraw(value);
            case Records.GOODBYE -> finished = true;
            default -> receives.onOffer(header, tagOrFlag, buffer, at, nowNs);
        }
    }
}
