package io.tocl;

import java.lang.foreign.MemorySegment;

/** Takes messages from {@link Mailbox#drain}, on the thread that called that. What it throws ends that call. */
@FunctionalInterface
public interface MessageHandler {
    /** Handles one message. {@code payload} is valid only during the call. A handler may send and receive. */
    void onMessage(Address source, int tag, MemorySegment payload);
}
