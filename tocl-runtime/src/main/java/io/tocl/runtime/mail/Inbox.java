package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.BufferTooSmallException;
import io.tocl.Envelope;
import io.tocl.ToclException;
import io.tocl.runtime.matching.MatchQueue;
import io.tocl.spi.Block;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where the messages and the receives of one mailbox meet. Any thread may call. Callers of the methods that end in
 * "Locked" hold the shard's lock, and callers of the others do not.
 */
final class Inbox {
    static final int MAX_OPEN_RECEIVES = 1 << 20;

    /** A loan takes no memory here, but it holds its sender's pool, so it counts too. */
    private static final int MAX_BLOCK_CHARGE_BYTES = 1 << 20;

    /** What became of a message. */
    enum Verdict {
        TAKEN,
        /** Taken, but the sender should send only envelopes from now on. */
        FULL,
        CLOSED
    }

    final Shard shard;
    final Address address;
    final MatchQueue<Arrival> arrivals = new MatchQueue<>();
    private final MatchQueue<Receive> receives = new MatchQueue<>();
    private @Nullable MatchQueue<Receive> probes;
    private @Nullable Congestion congestion;
    private long queuedBytes;
    private volatile boolean closed;

    Inbox(Shard shard, Address address) {
        this.shard = shard;
        this.address = address;
    }

    boolean isClosed() {
        return closed;
    }

    /** Without the lock, this is a good guess. */
    boolean isFull() {
        return queuedBytes >= shard.office.settings.mailboxBytes();
    }

    boolean isHalfEmptyLocked() {
        return queuedBytes <= shard.office.settings.mailboxBytes() / 2;
    }

    Congestion congestionLocked() {
        if (congestion == null) {
            congestion = new Congestion(this);
        }
        return congestion;
    }

    void forgetCongestionLocked(Congestion idle) {
        if (idle.equals(congestion)) {
            congestion = null;
        }
    }

    /** Notes a peer that has found it full. Returns whether that peer has yet to be told. */
    boolean pause(Peer peer) {
        shard.lock.lock();
        try {
            return congestionLocked().pauseLocked(peer);
        } finally {
            shard.lock.unlock();
        }
    }

    /** Takes a small message that has to be copied: straight to its receive, if one is waiting. */
    Verdict deliver(Address source, int tag, MemorySegment buffer, long offset, int length) {
        Receive receive;
        shard.lock.lock();
        try {
            if (closed) {
                return Verdict.CLOSED;
            }
            receive = takeReceiveLocked(source, tag, length);
            while (receive != null && receive.isWritableHere() && !receive.write(buffer, offset, length)) {
                receive.done.finish(Failures.arenaClosed());
                receive = takeReceiveLocked(source, tag, length);
            }
            if (receive == null) {
                Arrival arrival = shard.newArrival(source, tag, length);
                arrival.block = copyLocked(buffer, offset, length);
                arrival.chargeBytes = length + Arrival.OVERHEAD_BYTES;
                enqueueLocked(arrival);
                return isFull() ? Verdict.FULL : Verdict.TAKEN;
            }
            if (!receive.isWritableHere()) {
                receive.block = copyLocked(buffer, offset, length);
            }
        } finally {
            shard.lock.unlock();
        }
        receive.setResult(source, tag, length);
        receive.done.finish(null);
        return Verdict.TAKEN;
    }

    /** Takes a message in a block. Unless the mailbox is closed, the block is no longer the caller's. */
    Verdict deliver(Address source, int tag, Block block, long length) {
        Arrival arrival;
        Receive receive;
        shard.lock.lock();
        try {
            if (closed) {
                return Verdict.CLOSED;
            }
            arrival = shard.newArrival(source, tag, length);
            arrival.block = block;
            arrival.chargeBytes = (int) Math.min(length, MAX_BLOCK_CHARGE_BYTES) + Arrival.OVERHEAD_BYTES;
            receive = placeLocked(arrival);
            if (receive == null) {
                return isFull() ? Verdict.FULL : Verdict.TAKEN;
            }
        } finally {
            shard.lock.unlock();
        }
        Handover.complete(this, arrival, receive);
        return Verdict.TAKEN;
    }

    /** Takes an offer, or takes back a message that a receive could not keep. */
    void place(Arrival arrival) {
        Receive receive = null;
        Offer offer;
        boolean dropped;
        shard.lock.lock();
        try {
            offer = arrival.offer;
            if (offer != null && offer.isEndedLocked()) {
                return;
            }
            if (arrival.order() == 0) {
                arrival.setOrder(shard.nextOrder());
            }
            dropped = closed;
            if (!dropped) {
                receive = placeLocked(arrival);
            }
        } finally {
            shard.lock.unlock();
        }
        if (dropped) {
            Handover.drop(this, arrival);
        } else if (receive != null) {
            Handover.start(this, arrival, offer, receive);
        }
    }

    /**
     * Starts a receive, or starts it again because its offer came to nothing.
     *
     * @throws ToclException if too many are open
     */
    void start(Receive receive, boolean again) {
        Arrival arrival;
        Offer offer;
        shard.lock.lock();
        try {
            if (!again) {
                requireRoomLocked(receives);
                receive.setOrder(shard.nextOrder());
            }
            arrival = receive.abandoned ? null : findLocked(receive);
            if (arrival == null) {
                postLocked(receive, receives);
                return;
            }
            if (!fits(receive, arrival.length)) {
                return;
            }
            dequeueLocked(arrival);
            offer = arrival.offer;
            if (offer != null) {
                offer.attachLocked(receive);
            }
        } finally {
            shard.lock.unlock();
        }
        Handover.start(this, arrival, offer, receive);
    }

    void startProbe(Receive probe) {
        shard.lock.lock();
        try {
            Arrival arrival = findLocked(probe);
            if (arrival != null) {
                probe.succeed(arrival);
                return;
            }
            probes = probes == null ? new MatchQueue<>() : probes;
            requireRoomLocked(probes);
            probe.setOrder(shard.nextOrder());
            postLocked(probe, probes);
        } finally {
            shard.lock.unlock();
        }
    }

    @Nullable
    Envelope probe(Address from, int tag) {
        shard.lock.lock();
        try {
            Arrival arrival = arrivals.firstFitting(from.process(), from.thread(), tag);
            return arrival == null ? null : arrival.envelope();
        } finally {
            shard.lock.unlock();
        }
    }

    /** Stops a receive or a probe, which the caller then finishes. Returns false if it is too far along. */
    boolean cancel(Receive receive, boolean probe) {
        Arrival freed;
        shard.lock.lock();
        try {
            if (receive.isQueued()) {
                (probe ? Objects.requireNonNull(probes) : receives).remove(receive);
                return true;
            }
            freed = receive.offer == null ? null : receive.offer.detachLocked();
            if (freed == null) {
                receive.abandoned = receive.blocking;
                return false;
            }
        } finally {
            shard.lock.unlock();
        }
        place(freed);
        return true;
    }

    /** Fails the receives and probes that name a lost process. */
    void onLost(Peer peer) {
        shard.lock.lock();
        try {
            failOpenLocked(peer.process, peer::lost);
        } finally {
            shard.lock.unlock();
        }
    }

    /** Fails the open receives and drops the messages. Returns false if it was closed before. */
    boolean close() {
        List<Arrival> unread;
        shard.lock.lock();
        try {
            if (closed) {
                return false;
            }
            closed = true;
            failOpenLocked(0, () -> Failures.closed(address));
            unread = arrivals.toList();
            unread.forEach(this::dequeueLocked);
        } finally {
            shard.lock.unlock();
        }
        unread.forEach(arrival -> Handover.drop(this, arrival));
        return true;
    }

    void dequeueLocked(Arrival arrival) {
        arrivals.remove(arrival);
        chargeLocked(-arrival.chargeBytes);
        if (congestion != null) {
            congestion.onDequeuedLocked(arrival);
        }
    }

    void chargeLocked(long bytes) {
        queuedBytes += bytes;
        shard.queuedBytes += bytes;
    }

    /** Returns the receive that gets the message, or queues the message and returns null. */
    private @Nullable Receive placeLocked(Arrival arrival) {
        Receive receive = takeReceiveLocked(arrival.source, arrival.tag(), arrival.length);
        if (receive == null) {
            enqueueLocked(arrival);
        } else if (arrival.offer != null) {
            arrival.offer.attachLocked(receive);
        }
        return receive;
    }

    private void enqueueLocked(Arrival arrival) {
        arrivals.add(arrival);
        chargeLocked(arrival.chargeBytes);
        if (arrival.offer != null) {
            congestionLocked().onOfferLocked(arrival.offer);
        }
        while (probes != null) {
            Receive probe = probes.firstAccepting(arrival.process(), arrival.thread(), arrival.tag());
            if (probe == null) {
                return;
            }
            probes.remove(probe);
            probe.succeed(arrival);
        }
    }

    private @Nullable Receive takeReceiveLocked(Address source, int tag, long length) {
        while (true) {
            Receive receive = receives.firstAccepting(source.process(), source.thread(), tag);
            if (receive == null) {
                return null;
            }
            receives.remove(receive);
            if (fits(receive, length)) {
                return receive;
            }
        }
    }

    private @Nullable Arrival findLocked(Receive receive) {
        return arrivals.firstFitting(receive.process(), receive.thread(), receive.tag());
    }

    private void postLocked(Receive receive, MatchQueue<Receive> queue) {
        if (closed) {
            receive.done.finish(Failures.closed(address));
        } else if (receive.peer != null && receive.peer.isLost()) {
            receive.done.finish(receive.peer.lost());
        } else if (receive.abandoned) {
            receive.vain = true;
            receive.done.finish(null);
        } else {
            queue.add(receive);
        }
    }

    /** Fails the receives and probes that name a process, or with 0 all. */
    private void failOpenLocked(long process, Supplier<ToclException> cause) {
        ToclException shared = null; // a million stack traces would take seconds
        for (MatchQueue<Receive> queue : probes == null ? List.of(receives) : List.of(receives, probes)) {
            for (Receive receive : queue.toList()) {
                if (process == 0 || receive.process() == process) {
                    queue.remove(receive);
                    shared = shared == null ? cause.get() : shared;
                    receive.done.finish(receive.blocking ? cause.get() : shared);
                }
            }
        }
    }

    private Block copyLocked(MemorySegment buffer, long offset, int length) {
        Block block = shard.cache.takeLocked(length);
        MemorySegment.copy(buffer, offset, block.memory(), 0, length);
        return block;
    }

    private void requireRoomLocked(MatchQueue<Receive> queue) {
        if (queue.size() >= MAX_OPEN_RECEIVES) {
            throw new ToclException(
                    "mailbox " + address + " has " + MAX_OPEN_RECEIVES + " receives open; wait for some first");
        }
    }

    /** Fails a receive that cannot take the message. */
    private static boolean fits(Receive receive, long length) {
        if (length > receive.capacity) {
            receive.done.finish(new BufferTooSmallException(length, receive.capacity));
            return false;
        }
        return true;
    }
}
