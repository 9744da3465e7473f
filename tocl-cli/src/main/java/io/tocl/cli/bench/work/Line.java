package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;

/**
 * Numbered messages between two mailboxes. Each end checks the number of all that it receives, and while it is
 * thorough, every byte. One thread uses it.
 */
final class Line {
    /** Keeps the numbers of two ranks apart, in their lowest byte too, so that an untouched buffer never passes. */
    private static final long RANK_STEP = (1L << 40) + 37;

    final Mailbox me;
    final Address peer;
    private long sent;
    private long received;
    private boolean thorough;

    Line(Mailbox me, int rank, Address peer, int peerRank) {
        this.me = me;
        this.peer = peer;
        sent = rank * RANK_STEP;
        received = peerRank * RANK_STEP;
    }

    boolean isThorough() {
        return thorough;
    }

    /** Both ends must change at the same message. */
    void setThorough(boolean thorough) {
        this.thorough = thorough;
    }

    /** Makes {@code payload} the next message. */
    void write(MemorySegment payload) {
        Payload.stamp(payload, ++sent);
        if (thorough) {
            Payload.fillBody(payload, sent);
        }
    }

    /** Throws unless {@code payload} is the next message. */
    void check(MemorySegment payload) {
        Payload.checkStamp(payload, ++received);
        if (thorough) {
            Payload.checkBody(payload, received);
        }
    }

    void send(MemorySegment payload) throws InterruptedException {
        write(payload);
        me.send(peer, Side.DATA, payload);
    }

    Transfer<Void> startSend(MemorySegment payload) {
        write(payload);
        return me.sendAsync(peer, Side.DATA, payload);
    }

    void receive(MemorySegment payload) throws InterruptedException {
        me.receiveInto(peer, Side.DATA, payload);
        check(payload);
    }
}
