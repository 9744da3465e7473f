package io.tocl.os;

import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** Closing where a failure leaves nothing to be done. */
public final class Quietly {
    private Quietly() {}

    /** Closes a channel or the like, if there is one. */
    public static void close(@Nullable Closeable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (IOException e) {
            // The descriptor is released all the same, and none of ours buffers data.
        }
    }

    /** Closes a shared arena, unless it is closed, or a user's system call is using its memory just now. */
    public static void close(Arena arena) {
        try {
            arena.close();
        } catch (IllegalStateException e) {
            // Leaking the memory is the safe way out.
        }
    }
}
