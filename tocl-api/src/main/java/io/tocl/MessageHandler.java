package io.tocl;

import java.lang.foreign.MemorySegment;

/** Takes messages from {@link Mailbox#drain}. */
@FunctionalInterface
public interface MessageHandler {
    /** Handles one message. {@code payload} is valid only during the call. A handler may send and receive. */
    void onMessage(Address source, int tag, MemorySegment payload);
}
