package io.tocl.pushpull;

import io.tocl.fragmenter.Cutter;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import org.jspecify.annotations.Nullable;

/** An offer of this side, until the other side's answer or its withdrawal. */
final class Sending {
    final long id;
    final Cutter cutter;
    /** See {@link Outgoing#rail}. */
    final int rail;
    /** Null once it has ended, so that frames in flight do not keep the user's memory alive. */
    @Nullable
    Outgoing message;

    int firstBytes;
    /** Both pushes together, which count against the credit until the pull. */
    long pushBytes;
    /** Where pushing stops: early, if the other side has dropped some. */
    long pushEnd;
    /** The position in the stream after its envelope. */
    long offerEnd;
    /** A copy of the second push, if that was staged ahead of the envelope. */
    @Nullable
    Span staged;

    boolean pulled;
    /** Whether the other side is sure to learn that the pull was seen. */
    boolean committed;
    /** Its arena was closed. Whether it landed all the same is for the other side to say. */
    boolean spoiled;
    /** Whether it is in the backlog of pulled messages. */
    boolean queued;

    Sending(long id, Outgoing message) {
        this.id = id;
        this.message = message;
        rail = message.rail();
        cutter = new Cutter(message.data().length());
    }

    boolean hasWaitingBytes() {
        return message != null && !spoiled && cutter.waitingBytes() > 0;
    }

    /** Pushes take the lane of the stream, which is null until there is one. */
    boolean mayBePushedOn(@Nullable Lane lane) {
        return rail < 0 || (lane != null && lane.rail == rail);
    }

    boolean hasBytesToPush() {
        return hasWaitingBytes() && !pulled && cutter.nextOffset() < pushEnd;
    }
}
