package io.tocl.runtime.memory;

import io.tocl.spi.Block;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Small blocks of a {@link Heap}, at hand under a lock that a group of mailboxes takes anyway. Callers of the methods
 * that end in "Locked" hold that lock. Any thread may call the others.
 */
public final class Cache {
    private static final int BATCH_BYTES = 32 * 1024;
    private static final int MAX_BATCH = 256;

    private final Heap heap;
    private final SpinLock lock;
    private final @Nullable Small[] free = new Small[Heap.SIZES];
    private final int[] counts = new int[Heap.SIZES];

    static final class Small implements Block {
        private final int size;
        private final MemorySegment memory;
        private Cache home;

        @Nullable
        Small next;

        Small(Cache home, int size, MemorySegment memory) {
            this.home = home;
            this.size = size;
            this.memory = memory;
        }

        @Override
        public MemorySegment memory() {
            return memory;
        }

        @Override
        public void release() {
            Cache cache = home;
            cache.lock.lock();
            try {
                cache.releaseLocked(this);
            } finally {
                cache.lock.unlock();
            }
        }
    }

    /** Makes an empty one that {@code lock} guards. */
    public Cache(Heap heap, SpinLock lock) {
        this.heap = heap;
        this.lock = lock;
    }

    /** Returns a block of any size; see {@link Heap#takeLarge}. */
    public Block take(long bytes) {
        if (bytes > Heap.SMALL_BYTES) {
            return heap.takeLarge(bytes);
        }
        lock.lock();
        try {
            return takeLocked((int) bytes);
        } finally {
            lock.unlock();
        }
    }

    /** Returns a block for at most {@link Heap#SMALL_BYTES}. */
    public Block takeLocked(int bytes) {
        int size = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, bytes - 1) >>> Heap.MIN_SHIFT);
        if (counts[size] == 0) {
            heap.refill(this, size, batch(size));
        }
        return pop(size);
    }

    /** Takes a block back and returns true, if it came from here. The caller releases any other after unlocking. */
    @SuppressWarnings("ReferenceEquality")
    public boolean releaseLocked(Block block) {
        if (!(block instanceof Small small) || small.home != this) {
            return false;
        }
        put(small);
        if (counts[small.size] > 4 * batch(small.size)) {
            heap.relieve(this, small.size, batch(small.size));
        }
        return true;
    }

    @SuppressWarnings("ReferenceEquality")
    void put(Small block) {
        if (block.home != this) {
            block.home = this;
        }
        block.next = free[block.size];
        free[block.size] = block;
        counts[block.size]++;
    }

    Small pop(int size) {
        Small block = Objects.requireNonNull(free[size]);
        free[size] = block.next;
        counts[size]--;
        return block;
    }

    private static int batch(int size) {
        return Math.clamp(BATCH_BYTES >> (size + Heap.MIN_SHIFT), 1, MAX_BATCH);
    }
}
