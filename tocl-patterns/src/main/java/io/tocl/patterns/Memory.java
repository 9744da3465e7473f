package io.tocl.patterns;

import io.tocl.ToclException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;

/** The checks on users' memory, made before anything is sent. Any thread may call. */
public final class Memory {
    /** The payload of a message that only signals. */
    public static final MemorySegment EMPTY = Arena.global().allocate(0);

    /** Never started, so it owns no arena. */
    private static final Thread NOBODY = new Thread(null, null, "tocl-nobody", 0, false);

    private Memory() {}

    /** Refuses memory that this thread cannot read. */
    public static void checkReadable(MemorySegment segment) {
        if (!segment.isAccessibleBy(Thread.currentThread())) {
            throw new ToclException("this memory is confined to another thread; use a shared arena");
        }
        if (!segment.scope().isAlive()) {
            throw new ToclException("this memory's arena is closed");
        }
    }

    /** Refuses memory that this thread cannot write. */
    public static void checkWritable(MemorySegment segment) {
        if (segment.isReadOnly()) {
            throw new ToclException("cannot write into read-only memory");
        }
        checkReadable(segment);
    }

    /** Tells whether only one thread may touch it. */
    public static boolean isConfined(MemorySegment segment) {
        return !segment.isAccessibleBy(NOBODY);
    }

    /** Returns a text as a payload. */
    public static MemorySegment utf8(String text) {
        return MemorySegment.ofArray(text.getBytes(StandardCharsets.UTF_8));
    }
}
