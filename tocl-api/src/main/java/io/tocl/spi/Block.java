package io.tocl.spi;

import java.lang.foreign.MemorySegment;

/** Library memory that holds one message or loan. It has one holder at a time. */
public interface Block {
    /** Returns the memory: native, aligned to 8 bytes, open to every thread, and perhaps longer than the message. */
    MemorySegment memory();

    /** Gives the memory back. The holder calls this once, on any thread. */
    void release();
}
