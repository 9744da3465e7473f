package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.os.Confinement;
import io.tocl.runtime.matching.Entry;
import io.tocl.runtime.waiting.Completion;
import io.tocl.spi.Block;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * One receive or probe. The shard's lock guards it while it is queued or waits for an offer. The thread that takes it
 * from there fills in the result and finishes it. After that it is its starter's.
 */
final class Receive extends Entry<Receive> {
    final Completion done = new Completion();
    /** Whether its starter waits in the call, and so cannot close a confined arena meanwhile. */
    final boolean blocking;

    /** The process that it names, unless that is this one. */
    @Nullable
    Peer peer;

    // The destination: a segment, a span, or with neither, library memory.
    @Nullable
    MemorySegment segment;

    @Nullable
    Span span;

    long capacity = Long.MAX_VALUE;
    boolean confined;

    /** The offer whose data it waits for. */
    @Nullable
    Offer offer;

    /** Whether its starter wants to give up, but found it too far along. */
    boolean abandoned;

    /** Whether it was abandoned, and then its offer came to nothing. */
    boolean vain;

    // The result.
    Address source = Address.ANY;
    int messageTag;
    long length;
    /** The message's place in its mailbox, in case it is in {@link #block} and has to go back. */
    long messageOrder;

    /** The message, if it is not in the destination: there is none, or only the starter may write it. */
    @Nullable
    Block block;

    @Nullable
    Receive nextSpare;

    Receive(boolean blocking) {
        this.blocking = blocking;
    }

    void setDestination(MemorySegment into) {
        segment = into;
        capacity = into.byteSize();
        confined = Confinement.isConfined(into);
    }

    void setDestination(Span into) {
        span = into;
        capacity = into.length();
        confined = Confinement.isConfined(into);
    }

    void clear() {
        done.reset();
        peer = null;
        segment = null;
        span = null;
        block = null;
        capacity = Long.MAX_VALUE;
        confined = false;
        abandoned = false;
        vain = false;
    }

    /** Tells whether this thread may write the destination. */
    boolean isWritableHere() {
        Thread me = Thread.currentThread();
        if (segment != null) {
            return !confined || segment.isAccessibleBy(me);
        }
        return span != null && (!confined || span.all(piece -> piece.isAccessibleBy(me)));
    }

    boolean isAlive() {
        return segment != null ? segment.scope().isAlive() : span == null || span.isAlive();
    }

    /** Returns the destination in a form that any thread may write, or null if there is no such form. */
    @Nullable
    Span sharedDestination(boolean mayLift) {
        Span into = segment != null ? Span.of(segment) : span;
        if (into == null || !confined) {
            return into;
        }
        return blocking && mayLift ? Confinement.lift(into) : null;
    }

    /** Copies a message to the destination. Returns false if its arena was closed. */
    boolean write(MemorySegment from, long offset, long bytes) {
        try {
            if (segment != null) {
                MemorySegment.copy(from, offset, segment, 0, bytes);
            } else if (span != null) {
                span.write(0, from, offset, bytes);
            }
            return true;
        } catch (IllegalStateException e) {
            if (isAlive() && !from.scope().isAlive()) {
                throw e;
            }
            return false;
        }
    }

    void setResult(Address from, int tag, long bytes) {
        source = from;
        messageTag = tag;
        length = bytes;
    }

    void succeed(Arrival arrival) {
        setResult(arrival.source, arrival.tag(), arrival.length);
        messageOrder = arrival.order();
        done.finish(null);
    }

    Envelope envelope() {
        return new Envelope(source, messageTag, length);
    }
}
