package io.tocl.durable;

import java.lang.foreign.MemorySegment;

/** A fuzz target: any bytes, as each kind of frame. */
public final class FrameFuzz {
    private FrameFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        FrameReader frame = new FrameReader();
        if (frame.read(Frames.ENTRIES, MemorySegment.ofArray(input))
                && frame.skipEntriesUpTo(frame.lastSequence() - 1) != 1) {
            throw new AssertionError("entries out of order have passed");
        }
        if (frame.read(Frames.PART, MemorySegment.ofArray(input)) && frame.offset() >= frame.length()) {
            throw new AssertionError("a part beyond its message has passed");
        }
        var _ = Frames.Reply.read(input);
    }
}
