package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.BufferTooSmallException;
import io.tocl.Envelope;
import io.tocl.ToclException;
import io.tocl.runtime.matching.MatchQueue;
import io.tocl.spi.Batch;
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
    final Unread unread;
    private final MatchQueue<Receive> receives = new MatchQueue<>();
    private @Nullable MatchQueue<Receive> probes;
    private volatile boolean closed;

    Inbox(Shard shard, Address address) {
        this.shard = shard;
        this.address = address;
        unread = new Unread(shard);
    }

    boolean isClosed() {
        return closed;
    }

    /** Notes a peer that has found it full. Returns whether that peer has yet to be told. */
    boolean pause(Peer peer) {
        shard.lock.lock();
        try {
            return unread.congestionLocked().pauseLocked(peer, address.thread());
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
            while (receive != null && !fillLocked(receive, buffer, offset, length)) {
                receive.done.finish(Failures.arenaClosed());
                receive = takeReceiveLocked(source, tag, length);
            }
            if (receive == null) {
                if (probes == null && unread.addToLaneLocked(source, tag, buffer, offset, length)) {
                    return Verdict.TAKEN;
                }
                enqueueLocked(unread.copyLocked(source, tag, buffer, offset, length));
                return unread.isFull() ? Verdict.FULL : Verdict.TAKEN;
            }
        } finally {
            shard.lock.unlock();
        }
        receive.setResult(source, tag, length);
        receive.done.finish(null);
        return Verdict.TAKEN;
    }

    /** Takes all of a batch in one copy, if a drain is at work and nothing else waits for messages; or else none. */
    boolean deliverToDrain(Address source, MemorySegment buffer, Batch batch) {
        shard.lock.lock();
        try {
            return !closed && probes == null && receives.size() == 0 && unread.addToLaneLocked(source, buffer, batch);
        } finally {
            shard.lock.unlock();
        }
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
                return unread.isFull() ? Verdict.FULL : Verdict.TAKEN;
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
            unread.removeLocked(arrival);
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
            Arrival arrival = unread.findLocked(from.process(), from.thread(), tag);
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
                receive.abandoned = true;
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

    /** Drops what follows a message that was lost with its sender, so that no receive gets past the gap. */
    void dropFollowers(Arrival lost) {
        List<Arrival> dropped;
        shard.lock.lock();
        try {
            dropped = lost.order() == Arrival.NEW ? List.of() : unread.removeFollowersLocked(lost);
        } finally {
            shard.lock.unlock();
        }
        dropped.forEach(arrival -> Handover.drop(this, arrival));
    }

    /** Fails the open receives and drops the messages. Returns false if it was closed before. */
    boolean close() {
        List<Arrival> dropped;
        shard.lock.lock();
        try {
            if (closed) {
                return false;
            }
            closed = true;
            failOpenLocked(0, () -> Failures.closed(address));
            dropped = unread.removeAllLocked();
        } finally {
            shard.lock.unlock();
        }
        dropped.forEach(arrival -> Handover.drop(this, arrival));
        return true;
    }

    /** Gives a small message to a receive that has left its queue. Returns false if its arena was closed. */
    private boolean fillLocked(Receive receive, MemorySegment buffer, long offset, int length) {
        try {
            if (receive.isWritableHere()) {
                return receive.write(buffer, offset, length);
            }
            receive.block = shard.copyLocked(buffer, offset, length);
            receive.messageOrder = unread.nextOrderLocked();
            return true;
        } catch (RuntimeException | Error e) {
            receives.add(receive); // the fault lies with the message
            throw e;
        }
    }

    /** Returns the receive that gets the message, or queues the message and returns null. */
    private @Nullable Receive placeLocked(Arrival arrival) {
        Receive receive = takeReceiveLocked(arrival.source, arrival.tag(), arrival.length);
        if (receive == null) {
            enqueueLocked(arrival);
            return null;
        }
        if (arrival.order() == Arrival.NEW) {
            arrival.setOrder(unread.nextOrderLocked()); // its place, should it come back
        }
        if (arrival.offer != null) {
            arrival.offer.attachLocked(receive);
        }
        return receive;
    }

    private void enqueueLocked(Arrival arrival) {
        unread.addLocked(arrival);
        while (probes != null) {
            Receive probe = probes.firstAccepting(arrival.process(), arrival.thread(), arrival.tag());
            if (probe == null) {
                probes = probes.size() == 0 ? null : probes;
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
        return unread.findLocked(receive.process(), receive.thread(), receive.tag());
    }

    private void postLocked(Receive receive, MatchQueue<Receive> queue) {
        if (closed) {
            receive.done.finish(Failures.closed(address));
        } else if (receive.peer != null && receive.peer.isLost()) {
            receive.done.finish(receive.peer.lost());
        } else if (receive.abandoned) {
            receive.vain = true;
            receive.done.finish(receive.blocking ? null : Failures.cancelled());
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
