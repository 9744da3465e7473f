package io.tocl.os;

import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Memory of a confined arena, which only its owner may touch. Any thread may call. */
public final class Confinement {
    /** Never started, so it owns no arena. */
    private static final Thread NOBODY = new Thread(null, null, "tocl-nobody", 0, false);

    private Confinement() {}

    /** Tells whether only one thread may touch it. */
    public static boolean isConfined(MemorySegment segment) {
        return !segment.isAccessibleBy(NOBODY);
    }

    /** Tells whether only one thread may touch some of it. */
    public static boolean isConfined(Span span) {
        return !span.all(segment -> !isConfined(segment));
    }

    /**
     * Returns a view that every thread may touch, or null if the JVM denies native access. The view is safe only while
     * the owner cannot close the arena, that is, while it waits in a call to the library.
     */
    @SuppressWarnings("restricted")
    public static @Nullable Span lift(Span span) {
        try {
            return span.map(segment -> isConfined(segment)
                    ? MemorySegment.ofAddress(segment.address()).reinterpret(segment.byteSize())
                    : segment);
        } catch (IllegalCallerException denied) {
            return null;
        }
    }
}
