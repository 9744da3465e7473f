package io.tocl.rpc;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Frames of many lines that wait to share a message. It holds at most a call and its cancel for each line. Any thread
 * may call.
 *
 * <pre>
 * BUNDLE:  | thread of the line's address (8 B) | tag (4 B) | length (4 B) | payload | … and so on
 * </pre>
 */
final class Bundle {
    /** A longer payload is worth a message of its own. */
    static final int MAX_PAYLOAD_BYTES = 1024;

    private static final int TAG_OFFSET = 8;
    private static final int LENGTH_OFFSET = 12;
    private static final int PAYLOAD_OFFSET = 16;
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final Queue<Frame> frames = new ConcurrentLinkedQueue<>();

    @SuppressWarnings("ArrayRecordComponent") // it is never compared
    private record Frame(long line, int tag, byte[] payload) {}

    /** Takes the frames of a bundle that has arrived. */
    @FunctionalInterface
    interface Reader {
        void onFrame(long line, int tag, MemorySegment payload);
    }

    /** Hands over each frame, up to the first that is malformed. */
    static void read(MemorySegment bundle, Reader reader) {
        for (long at = 0; at + PAYLOAD_OFFSET <= bundle.byteSize(); ) {
            int length = bundle.get(INT, at + LENGTH_OFFSET);
            if (length < 0 || length > bundle.byteSize() - at - PAYLOAD_OFFSET) {
                return;
            }
            reader.onFrame(
                    bundle.get(Frames.WORD, at),
                    bundle.get(INT, at + TAG_OFFSET),
                    bundle.asSlice(at + PAYLOAD_OFFSET, length));
            at += PAYLOAD_OFFSET + length;
        }
    }

    void add(long line, int tag, byte[] payload) {
        frames.add(new Frame(line, tag, payload));
    }

    /** Takes all frames, and gives them away in order as short values. */
    void flush(Consumer<byte[]> sender) {
        List<Frame> taken = new ArrayList<>();
        int bytes = 0;
        for (Frame frame = frames.poll(); frame != null; frame = frames.poll()) {
            int more = PAYLOAD_OFFSET + frame.payload.length;
            if (bytes + more > Frames.MAX_SHORT_BYTES) {
                sender.accept(write(taken, bytes));
                taken.clear();
                bytes = 0;
            }
            taken.add(frame);
            bytes += more;
        }
        if (bytes > 0) {
            sender.accept(write(taken, bytes));
        }
    }

    private static byte[] write(List<Frame> frames, int bytes) {
        byte[] bundle = new byte[bytes];
        MemorySegment view = MemorySegment.ofArray(bundle);
        int at = 0;
        for (Frame frame : frames) {
            view.set(Frames.WORD, at, frame.line);
            view.set(INT, at + TAG_OFFSET, frame.tag);
            view.set(INT, at + LENGTH_OFFSET, frame.payload.length);
            System.arraycopy(frame.payload, 0, bundle, at + PAYLOAD_OFFSET, frame.payload.length);
            at += PAYLOAD_OFFSET + frame.payload.length;
        }
        return bundle;
    }
}
