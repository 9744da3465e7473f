package io.tocl.window;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.group.Reduction;
import java.lang.foreign.MemorySegment;

/** A window's memory. Any thread may call; the monitor makes the operations atomic with respect to each other. */
final class Exposed {
    final MemorySegment memory;

    Exposed(MemorySegment memory) {
        this.memory = memory;
    }

    synchronized void accumulate(long offset, MemorySegment data, Reduction reduction) {
        reduction.combine(memory.asSlice(offset, data.byteSize()), data);
    }

    synchronized long fetchAndAdd(long offset, long addend) {
        long old = memory.get(JAVA_LONG_UNALIGNED, offset);
        memory.set(JAVA_LONG_UNALIGNED, offset, old + addend);
        return old;
    }

    synchronized long compareAndSwap(long offset, long expected, long value) {
        long old = memory.get(JAVA_LONG_UNALIGNED, offset);
        if (old == expected) {
            memory.set(JAVA_LONG_UNALIGNED, offset, value);
        }
        return old;
    }
}
