package io.tocl.shm;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The words of a ring, without the checks that take half of a small message's time. So its user sees to two things:
 * each offset is inside the ring by construction, and no call follows the unmapping.
 */
final class RingWords {
    /** A constant, so that the compiler drops its checks. Null where the JVM would warn about it. */
    private static final @Nullable MemorySegment ALL = allMemory();

    private final MemorySegment memory;
    private final long address;

    RingWords(MemorySegment memory) {
        if (!memory.isNative()) {
            throw new IllegalArgumentException("a ring needs native memory");
        }
        this.memory = memory;
        address = memory.address();
    }

    long get(long offset) {
        return ALL == null ? Words.get(memory, offset) : Words.get(ALL, address + offset);
    }

    void set(long offset, long value) {
        if (ALL == null) {
            Words.set(memory, offset, value);
        } else {
            Words.set(ALL, address + offset, value);
        }
    }

    long getAcquire(long offset) {
        return ALL == null ? Words.getAcquire(memory, offset) : Words.getAcquire(ALL, address + offset);
    }

    void setRelease(long offset, long value) {
        if (ALL == null) {
            Words.setRelease(memory, offset, value);
        } else {
            Words.setRelease(ALL, address + offset, value);
        }
    }

    /** Raises a flag before a last look for work. Pairs with {@link #takeFlag}: one of the two sees the other. */
    void raiseFlag(long offset) {
        setRelease(offset, 1);
        VarHandle.fullFence();
    }

    /** Lowers a flag after work was published, and tells whether it was raised. */
    boolean takeFlag(long offset) {
        VarHandle.fullFence();
        return getAcquire(offset) != 0 && Words.compareAndSet(memory, offset, 1, 0);
    }

    @SuppressWarnings("restricted")
    private static @Nullable MemorySegment allMemory() {
        return RingWords.class.getModule().isNativeAccessEnabled()
                ? MemorySegment.NULL.reinterpret(Long.MAX_VALUE)
                : null;
    }
}
