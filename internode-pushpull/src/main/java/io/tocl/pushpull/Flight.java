package io.tocl.pushpull;

import org.jspecify.annotations.Nullable;

/** A numbered frame whose receipt is outstanding. Its lane uses the object again afterwards. */
final class Flight {
    int serial;
    long sentNs;
    /** The length of a fragment, the stream bytes that the frame stands for, or 0 for a probe. */
    int bytes;
    /** How far the stream had been sent on this lane, and so must have arrived when the receipt is sent. */
    long streamPosition;

    @Nullable
    Sending message;

    long offset;
    boolean pulled;
    /** Whether its bytes were already made to wait again. */
    boolean repeated;
}
