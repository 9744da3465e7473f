package io.tocl.shm;

import java.lang.foreign.MemorySegment;
import java.util.function.LongPredicate;

/**
 * One process's view of who holds each buffer of a {@link Region}. Any thread may call. An entry is two words: the
 * holder, or 0 if the buffer is free; then the process that it is on its way to, or 0.
 *
 * <p>A buffer on its way still has its sender as the holder, until the receiver swaps itself in. So at every moment the
 * owner can tell whose death would leak it.
 */
final class Holders {
    static final int ENTRY_BYTES = 16;

    private static final int DESTINATION = 8;

    private final MemorySegment table;
    private final int count;
    private final long self;

    Holders(MemorySegment table, long self) {
        this.table = table;
        this.self = self;
        count = (int) (table.byteSize() / ENTRY_BYTES);
    }

    boolean isFree(int index) {
        return Words.getAcquire(table, entry(index)) == 0;
    }

    /** For the owner, one thread at a time: takes a buffer that is free. */
    void take(int index) {
        Words.setRelease(table, entry(index), self);
    }

    void release(int index) {
        Words.setRelease(table, entry(index), 0);
    }

    /** Marks a buffer that this process holds as on its way. */
    void address(int index, long receiver) {
        Words.setRelease(table, entry(index) + DESTINATION, receiver);
    }

    /** Takes over a buffer that is on its way here. Returns false if the sender does not hold it. */
    boolean accept(long index, long sender) {
        if (index < 0 || index >= count || !Words.compareAndSet(table, entry((int) index), sender, self)) {
            return false;
        }
        address((int) index, 0);
        return true;
    }

    /** For the owner: frees the buffers that the dead held or were about to get. */
    void reclaim(LongPredicate isAlive) {
        for (int index = 0; index < count; index++) {
            long holder = Words.getAcquire(table, entry(index));
            boolean leaked = holder != 0 && (!isAlive.test(holder) || isStranded(index, isAlive));
            // The swap loses to a living receiver that accepts a dead sender's buffer at this moment.
            if (leaked && Words.compareAndSet(table, entry(index), holder, self)) {
                address(index, 0);
                release(index);
            }
        }
    }

    /** Tells whether this process holds a buffer, or has one on its way to a living process. */
    boolean isAnyUsedHere(LongPredicate isAlive) {
        for (int index = 0; index < count; index++) {
            if (Words.getAcquire(table, entry(index)) == self && !isStranded(index, isAlive)) {
                return true;
            }
        }
        return false;
    }

    int held() {
        int held = 0;
        for (int index = 0; index < count; index++) {
            held += isFree(index) ? 0 : 1;
        }
        return held;
    }

    private boolean isStranded(int index, LongPredicate isAlive) {
        long at = entry(index) + DESTINATION;
        long receiver = Words.getAcquire(table, at);
        // Read again after the proof: the receiver may have passed the buffer on before it died.
        return receiver != 0 && !isAlive.test(receiver) && Words.getAcquire(table, at) == receiver;
    }

    private static long entry(int index) {
        return (long) index * ENTRY_BYTES;
    }
}
