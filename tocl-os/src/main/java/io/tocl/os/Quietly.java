package io.tocl.os;

import java.io.Closeable;
import java.io.IOException;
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
}
