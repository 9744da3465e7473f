package io.tocl.runtime.memory;

import io.tocl.os.Quietly;
import io.tocl.spi.Block;
import io.tocl.spi.SpinLock;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One process's private native memory. Small blocks are powers of two, come through a {@link Cache}, and are kept until
 * the close. Each large block is an allocation of its own, and a few free ones are kept. Any thread may call.
 */
public final class Heap {
    /** The size of the largest small block. */
    public static final int SMALL_BYTES = 64 * 1024;

    static final int MIN_SHIFT = 5;
    static final int SIZES = Integer.numberOfTrailingZeros(SMALL_BYTES) - MIN_SHIFT + 1;

    private static final long MAX_IDLE_BYTES = 64L << 20;
    private static final int MAX_IDLE_BLOCKS = 64;

    private final SpinLock lock = new SpinLock();
    private final Arena slabs = Arena.ofShared();
    private final Cache.@Nullable Small[] free = new Cache.Small[SIZES];
    private final Set<Large> large = new HashSet<>();
    /** Oldest first. */
    private final List<Large> idle = new ArrayList<>();

    private MemorySegment slab = MemorySegment.NULL;
    private long idleBytes;
    private boolean closed;

    private final class Large implements Block {
        final Arena arena = Arena.ofShared();
        final MemorySegment memory;

        Large(long bytes) {
            memory = arena.allocate(bytes, 64);
        }

        @Override
        public MemorySegment memory() {
            return memory;
        }

        @Override
        public void release() {
            for (Large surplus = putIdle(this); surplus != null; surplus = putIdle(null)) {
                Quietly.close(surplus.arena);
            }
        }
    }

    /** Makes an empty one. */
    public Heap() {}

    /** Returns a large block if that needs no allocation, or else null. */
    public @Nullable Block takeIdle(long bytes) {
        lock.lock();
        try {
            for (int i = idle.size() - 1; i >= 0; i--) {
                long size = idle.get(i).memory.byteSize();
                if (size >= bytes && size / 2 <= bytes) {
                    idleBytes -= size;
                    return idle.remove(i);
                }
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Returns a large block. A new one costs about half a millisecond for each megabyte.
     *
     * @throws OutOfMemoryError if the system has no memory for it
     * @throws IllegalStateException if the heap is closed
     */
    public Block takeLarge(long bytes) {
        Block reused = takeIdle(bytes);
        if (reused != null) {
            return reused;
        }
        Large block = new Large(Math.max(bytes, (bytes + SMALL_BYTES - 1) & -SMALL_BYTES));
        lock.lock();
        try {
            if (!closed) {
                large.add(block);
                return block;
            }
        } finally {
            lock.unlock();
        }
        block.arena.close();
        throw new IllegalStateException("the heap is closed");
    }

    /** Frees all memory. Access to blocks that are still held then throws. */
    public void close() {
        List<Large> all;
        lock.lock();
        try {
            closed = true;
            all = List.copyOf(large);
            large.clear();
            idle.clear();
        } finally {
            lock.unlock();
        }
        for (Large block : all) {
            Quietly.close(block.arena);
        }
        Quietly.close(slabs);
    }

    /** Moves up to {@code count} small blocks into a cache: at least one. */
    void refill(Cache cache, int size, int count) {
        lock.lock();
        try {
            int moved = 0;
            for (Cache.Small block = free[size]; block != null && moved < count; block = free[size], moved++) {
                free[size] = block.next;
                cache.put(block);
            }
            for (int bytes = 1 << (size + MIN_SHIFT); moved < count; moved++) {
                if (slab.byteSize() < bytes) {
                    slab = slabs.allocate(Math.max(SMALL_BYTES, 4L * bytes), 64);
                }
                cache.put(new Cache.Small(cache, size, slab.asSlice(0, bytes)));
                slab = slab.asSlice(bytes);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Takes {@code count} small blocks out of a cache. */
    void relieve(Cache cache, int size, int count) {
        lock.lock();
        try {
            for (int moved = 0; moved < count; moved++) {
                Cache.Small block = cache.pop(size);
                block.next = free[size];
                free[size] = block;
            }
        } finally {
            lock.unlock();
        }
    }

    /** Keeps a free block, if there is one. Returns a block that is one too many, for the caller to free. */
    private @Nullable Large putIdle(@Nullable Large block) {
        lock.lock();
        try {
            if (closed) {
                return null;
            }
            if (block != null) {
                idle.add(block.memory.byteSize() > MAX_IDLE_BYTES ? 0 : idle.size(), block);
                idleBytes += block.memory.byteSize();
            }
            if (idleBytes <= MAX_IDLE_BYTES && idle.size() <= MAX_IDLE_BLOCKS) {
                return null;
            }
            Large surplus = idle.removeFirst();
            idleBytes -= surplus.memory.byteSize();
            large.remove(surplus);
            return surplus;
        } finally {
            lock.unlock();
        }
    }
}
