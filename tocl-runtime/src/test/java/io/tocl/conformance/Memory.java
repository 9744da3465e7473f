package io.tocl.conformance;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** The kinds of memory that a caller can hand to the library. */
enum Memory {
    HEAP,
    /** A heap segment that has no {@code ByteBuffer} view. */
    HEAP_OF_LONGS,
    CONFINED,
    SHARED;

    /** Opens the arena to allocate from, on the thread that will use it. */
    Arena arena() {
        return this == SHARED ? Arena.ofShared() : Arena.ofConfined();
    }

    /** Returns zeroed memory at an odd address. */
    MemorySegment allocate(Arena arena, int size) {
        MemorySegment whole = switch (this) {
            case HEAP -> MemorySegment.ofArray(new byte[size + 1]);
            case HEAP_OF_LONGS -> MemorySegment.ofArray(new long[size / Long.BYTES + 1]);
            case CONFINED, SHARED -> arena.allocate(size + 1L, Long.BYTES);
        };
        return whole.asSlice(1, size);
    }
}
