package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.BODY_LENGTH;
import static io.tocl.rail.udp.Format.HEAD_LENGTH;
import static io.tocl.rail.udp.Format.PREFIX_BYTES;

import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frames. The bytes of a body from many datagrams cost the listener one call. */
final class FrameReader {
    private final Pool pool;
    /** Gathers a head that is not in one piece. */
    private @Nullable Buffer head;

    private int gathered;
    private int missingBodyBytes;
    private @Nullable ByteBuffer place;
    private int placed;
    private boolean placeless;
    private boolean stopped;

    FrameReader(Pool pool) {
        this.pool = pool;
    }

    /** Takes the next bytes of the stream. A {@link #flush} must follow before the listener does anything else. */
    void read(Buffer from, int start, int bytes, PathListener listener) throws ProtocolException {
        for (int at = start, end = start + bytes; at < end && !stopped; ) {
            if (missingBodyBytes > 0) {
                at += readBody(from, at, Math.min(missingBodyBytes, end - at), listener);
            } else if (head == null && end - at >= PREFIX_BYTES && end - at >= measure(from, at)) {
                at += report(from, at, listener);
            } else {
                at += gather(from, at, end - at, listener);
            }
        }
    }

    /** Reports the bytes that were put in their place. */
    void flush(PathListener listener) {
        int bytes = placed;
        place = null;
        placed = 0;
        placeless = false;
        if (bytes > 0) {
            listener.onPlaced(bytes);
        }
    }

    boolean isWithinFrame() {
        return head != null || missingBodyBytes > 0;
    }

    void stop() {
        stopped = true;
    }

    private int readBody(Buffer from, int at, int bytes, PathListener listener) {
        if (place == null && !placeless) {
            MemorySegment memory = listener.place();
            place = memory == null ? null : memory.asByteBuffer();
        }
        ByteBuffer into = place;
        if (into != null) {
            int step = Math.min(bytes, into.capacity() - placed);
            boolean copied = step > 0 && copy(from, at, into, step);
            if (!copied || placed == into.capacity()) {
                flush(listener);
            }
            if (copied || stopped) {
                return step;
            }
        }
        missingBodyBytes -= bytes;
        placeless = missingBodyBytes > 0;
        listener.onBody(from.memory, at, bytes);
        return bytes;
    }

    private boolean copy(Buffer from, int at, ByteBuffer into, int bytes) {
        try {
            into.put(placed, from.bytes, at, bytes);
        } catch (IllegalStateException arenaClosed) {
            return false;
        }
        placed += bytes;
        missingBodyBytes -= bytes;
        return true;
    }

    private int gather(Buffer from, int at, int bytes, PathListener listener) throws ProtocolException {
        Buffer into = head != null ? head : pool.take();
        head = into;
        int step = Math.min(bytes, (gathered < PREFIX_BYTES ? PREFIX_BYTES : measure(into, 0)) - gathered);
        into.bytes.put(gathered, from.bytes, at, step);
        gathered += step;
        if (gathered >= PREFIX_BYTES && gathered == measure(into, 0)) {
            head = null;
            gathered = 0;
            report(into, 0, listener);
            pool.give(into);
        }
        return step;
    }

    private int report(Buffer from, int at, PathListener listener) {
        int headBytes = from.bytes.getInt(at + HEAD_LENGTH);
        missingBodyBytes = from.bytes.getInt(at + BODY_LENGTH);
        listener.onFrame(from.memory, at + PREFIX_BYTES, headBytes, missingBodyBytes);
        return PREFIX_BYTES + headBytes;
    }

    /** Returns the length of a prefix and its head. */
    private static int measure(Buffer from, int at) throws ProtocolException {
        int headBytes = from.bytes.getInt(at + HEAD_LENGTH);
        int bodyBytes = from.bytes.getInt(at + BODY_LENGTH);
        if (Integer.compareUnsigned(bodyBytes, Format.MAX_BODY_BYTES) > 0
                || headBytes < 1
                || headBytes > (bodyBytes > 0 ? Path.MAX_LEAD_BYTES : Path.MAX_HEAD_BYTES)) {
            throw new ProtocolException("a frame has an impossible length");
        }
        return PREFIX_BYTES + headBytes;
    }
}
