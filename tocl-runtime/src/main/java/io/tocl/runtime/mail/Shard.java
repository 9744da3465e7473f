package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.runtime.memory.Cache;
import io.tocl.spi.Block;
import io.tocl.spi.SpinLock;
import org.jspecify.annotations.Nullable;

/**
 * What a group of mailboxes shares, so that an idle one costs little and a busy one makes no garbage: one lock, and
 * spare objects. Callers hold the lock.
 */
final class Shard {
    private static final int MAX_SPARE = 1024;

    final SpinLock lock = new SpinLock();
    final Office office;
    final Cache cache;

    /** The bytes that count against {@code tocl.mailbox.size}, in all its mailboxes. */
    long queuedBytes;

    private long orders;
    private @Nullable Arrival spareArrival;
    private int spareArrivals;
    private @Nullable Receive spareReceive;
    private int spareReceives;

    Shard(Office office) {
        this.office = office;
        cache = new Cache(office.heap, lock);
    }

    long nextOrder() {
        return ++orders;
    }

    Arrival newArrival(Address source, int tag, long length) {
        Arrival arrival = spareArrival;
        if (arrival == null) {
            arrival = new Arrival(source);
        } else {
            spareArrival = arrival.nextSpare;
            spareArrivals--;
        }
        arrival.describe(source, tag, length, nextOrder());
        return arrival;
    }

    /** Takes back an arrival whose message was received. Returns its block if the caller has to release that. */
    @Nullable
    Block recycle(Arrival arrival) {
        Block block = arrival.block;
        arrival.block = null;
        if (spareArrivals < MAX_SPARE) {
            spareArrivals++;
            arrival.nextSpare = spareArrival;
            spareArrival = arrival;
        }
        return block == null || cache.releaseLocked(block) ? null : block;
    }

    /** Returns a receive for a blocking call. Takes the lock itself. */
    Receive newReceive() {
        lock.lock();
        try {
            Receive receive = spareReceive;
            if (receive == null) {
                return new Receive(true);
            }
            spareReceive = receive.nextSpare;
            spareReceives--;
            return receive;
        } finally {
            lock.unlock();
        }
    }

    /** Takes back a blocking receive that has ended. Takes the lock itself. */
    void recycle(Receive receive) {
        receive.clear();
        lock.lock();
        try {
            if (spareReceives < MAX_SPARE) {
                spareReceives++;
                receive.nextSpare = spareReceive;
                spareReceive = receive;
            }
        } finally {
            lock.unlock();
        }
    }
}
