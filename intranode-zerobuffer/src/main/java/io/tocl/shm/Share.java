package io.tocl.shm;

import io.tocl.spi.Block;
import java.lang.foreign.MemorySegment;

/**
 * One of several read-only holds on a buffer. A second buffer of the same pool, the roll, is a table of {@link Holders}
 * with an entry for each share, so a share travels and is reclaimed just as a buffer is. Any thread may call.
 */
final class Share implements Block {
    /** The words of its record: the data's region, buffer and length, the roll's region and buffer, and the entry. */
    static final int RECORD_BYTES = 6 * Long.BYTES;

    private final Region.Buffer data;
    private final Region.Buffer roll;
    private final Holders holders;
    private final int entry;
    private final MemorySegment memory;

    Share(Region.Buffer data, Region.Buffer roll, Holders holders, int entry) {
        this.data = data;
        this.roll = roll;
        this.holders = holders;
        this.entry = entry;
        memory = data.memory().asReadOnly();
    }

    /** For the polling thread: takes over the share that a record of its owner describes. */
    static Share accept(RingReader record, Regions regions, long owner) {
        Region.Buffer data = regions.find(owner, record.word(0), owner).look(record.word(1));
        Region.Buffer roll = regions.find(owner, record.word(3), owner).look(record.word(4));
        long length = record.word(2);
        if (length < 0 || length > data.region().bufferBytes) {
            throw new IllegalStateException("it sent a share that is longer than its buffer");
        }
        Holders holders = new Holders(roll.memory(), roll.region().self);
        if (!holders.accept(record.word(5), owner)) {
            throw new IllegalStateException("it sent a share that it no longer holds");
        }
        Share share = new Share(data, roll, holders, (int) record.word(5));
        share.countGuests(1);
        return share;
    }

    /** Tells whether it is of this process's pool. Only such a share is passed on without a copy. */
    boolean isOwnedBy(long process) {
        return data.region().owner == process && data.region().self == process;
    }

    /** Marks it as on its way, and writes its record. */
    void address(long receiver, long length, MemorySegment ring, long at) {
        holders.address(entry, receiver);
        Words.set(ring, at, data.region().id);
        Words.set(ring, at + 8, data.index());
        Words.set(ring, at + 16, length);
        Words.set(ring, at + 24, roll.region().id);
        Words.set(ring, at + 32, roll.index());
        Words.set(ring, at + 40, entry);
    }

    @Override
    public MemorySegment memory() {
        return memory;
    }

    @Override
    public void release() {
        try {
            holders.release(entry);
        } catch (IllegalStateException unmapped) {
            // This process has left, so the owner takes the share back by itself.
        }
        if (!isOwnedBy(data.region().self)) {
            countGuests(-1);
        }
    }

    private void countGuests(int change) {
        data.region().guests.addAndGet(change);
        roll.region().guests.addAndGet(change);
    }
}
