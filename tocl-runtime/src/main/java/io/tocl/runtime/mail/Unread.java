package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.runtime.matching.MatchQueue;
import io.tocl.spi.Batch;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait in one mailbox, and how full that makes it. Any thread may call. Callers of the methods that
 * end in "Locked" hold the shard's lock.
 */
final class Unread extends MatchQueue<Arrival> {
    /** From {@link #takeFrom}: the next message is an arrival. */
    static final int NOT_IN_LANE = -1;
    /** From {@link #takeFrom}: no message waits. */
    static final int NONE = -2;

    final Shard shard;
    /** Its messages are newer than all arrivals. */
    private @Nullable Lane lane;

    private @Nullable Congestion congestion;
    private long chargedBytes;

    Unread(Shard shard) {
        this.shard = shard;
    }

    /** Without the lock, this is a good guess. */
    boolean isFull() {
        return chargedBytes >= shard.mailboxBytes;
    }

    boolean isHalfEmptyLocked() {
        return chargedBytes <= shard.mailboxBytes / 2;
    }

    void chargeLocked(long bytes) {
        chargedBytes += bytes;
        shard.queuedBytes += bytes;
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

    /** Adds a small message the quick way, if the mailbox is being drained and nothing older is in the way. */
    boolean addToLaneLocked(Address source, int tag, MemorySegment buffer, long offset, int length) {
        return lane != null && size() == 0 && lane.add(source, tag, buffer, offset, length);
    }

    boolean addToLaneLocked(Address source, MemorySegment buffer, Batch batch) {
        return lane != null && size() == 0 && lane.add(source, buffer, batch);
    }

    /** Copies a small message, and returns it as an arrival that is not yet added. */
    Arrival copyLocked(Address source, int tag, MemorySegment buffer, long offset, int length) {
        Arrival arrival = shard.newArrival(source, tag, length);
        arrival.block = shard.copyLocked(buffer, offset, length);
        arrival.chargeBytes = length + Arrival.OVERHEAD_BYTES;
        return arrival;
    }

    /** Adds a message: at the end if it is new, and otherwise where it was. */
    void addLocked(Arrival arrival) {
        spillLocked();
        enter(arrival);
        if (arrival.offer != null) {
            congestionLocked().onOfferLocked(arrival.offer);
        }
    }

    /** Returns a place behind all messages that are here. */
    long nextOrderLocked() {
        spillLocked();
        return shard.nextOrder();
    }

    void removeLocked(Arrival arrival) {
        remove(arrival);
        chargeLocked(-arrival.chargeBytes);
        if (congestion != null) {
            congestion.onRemovedLocked(arrival);
        }
    }

    @Nullable
    Arrival findLocked(long process, long thread, int tag) {
        spillLocked();
        return firstFitting(process, thread, tag);
    }

    @Nullable
    Arrival firstLocked() {
        spillLocked();
        return first();
    }

    /** Removes the messages that one's source has sent after it. */
    List<Arrival> removeFollowersLocked(Arrival leader) {
        spillLocked();
        List<Arrival> followers = new ArrayList<>();
        while (true) {
            Arrival last = lastFrom(leader.process(), leader.thread());
            if (last == null || last.order() <= leader.order()) {
                return followers;
            }
            removeLocked(last);
            followers.add(last);
        }
    }

    List<Arrival> removeAllLocked() {
        spillLocked();
        List<Arrival> all = toList();
        all.forEach(this::removeLocked);
        return all;
    }

    /** For a drain: returns the lane, or null if another drain has it. The caller has to {@link #leave} it. */
    @Nullable
    Lane attend() {
        shard.lock.lock();
        try {
            if (lane == null) {
                lane = shard.newLaneLocked();
            }
            if (lane.attended) {
                return null;
            }
            lane.attended = true;
            return lane;
        } finally {
            shard.lock.unlock();
        }
    }

    /** For the drain that has the lane, between two messages: returns the next one's place, or why there is none. */
    int takeFrom(Lane own) {
        shard.lock.lock();
        try {
            if (!own.isEmpty()) {
                return own.take();
            }
            own.rewind();
            return size() == 0 ? NONE : NOT_IN_LANE;
        } finally {
            shard.lock.unlock();
        }
    }

    void leave(Lane own) {
        shard.lock.lock();
        try {
            own.attended = false;
            detachIfEmpty(own);
        } finally {
            shard.lock.unlock();
        }
    }

    private void spillLocked() {
        Lane full = lane;
        if (full == null) {
            return;
        }
        while (!full.isEmpty()) {
            int at = full.take();
            enter(copyLocked(full.source(at), full.tag(at), full.memory, full.offset(at), full.length(at)));
        }
        detachIfEmpty(full);
    }

    private void detachIfEmpty(Lane own) {
        if (!own.attended && own.isEmpty()) {
            lane = null;
            shard.recycleLocked(own);
        }
    }

    private void enter(Arrival arrival) {
        if (arrival.order() == Arrival.NEW) {
            arrival.setOrder(shard.nextOrder());
        }
        add(arrival);
        chargeLocked(arrival.chargeBytes);
    }
}
