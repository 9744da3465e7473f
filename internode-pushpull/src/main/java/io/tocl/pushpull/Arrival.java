package io.tocl.pushpull;

import org.jspecify.annotations.Nullable;

/** The fragment whose body is arriving on one lane. */
final class Arrival {
    /** Null while the bytes are thrown away. */
    @Nullable
    Receiving message;

    long start;
    long next;
    long end;
    int serial;
    int flags;
    /** Whether the sender is to count it as delivered. That includes a fragment of an offer that has ended. */
    boolean kept;
}
