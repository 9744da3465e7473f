package io.tocl.pushpull;

import io.tocl.pushpull.Recorder.Frame;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;

/** Frames into the middle of a sound conversation: each is a length, a body's length in units of 16, and a head. */
public final class FramesFuzz {
    private static final PushPolicy PAPER = new PushPolicy(false, 80, 680, true, true);

    private FramesFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        ByteBuffer in = ByteBuffer.wrap(input);
        Recorder one = new Recorder(PAPER);
        Recorder other = new Recorder(PAPER);
        one.offer(1, 2, 3, MemorySegment.ofArray(new byte[9000]));
        other.offer(1, 2, 3, MemorySegment.ofArray(new byte[9000]));
        try {
            while (in.remaining() > 2) {
                byte[] head = new byte[Math.min(in.get() & 0xff, in.remaining() - 1)];
                byte[] body = new byte[16 * (in.get() & 0xff)];
                in.get(head);
                if (head.length == 0) {
                    one.trade(other);
                } else {
                    one.take(new Frame(MemorySegment.ofArray(head), MemorySegment.ofArray(body)));
                }
            }
            for (int trades = 0; one.trade(other); trades++) {
                if (trades > 1000) {
                    throw new AssertionError("frames without the passing of time");
                }
            }
        } catch (MalformedFrameException _) {
            // The one refusal that is allowed.
        }
    }
}
