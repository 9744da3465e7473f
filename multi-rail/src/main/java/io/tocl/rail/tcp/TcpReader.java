package io.tocl.rail.tcp;

import static io.tocl.rail.tcp.TcpPath.BODY_LENGTH;
import static io.tocl.rail.tcp.TcpPath.HEAD_LENGTH;
import static io.tocl.rail.tcp.TcpPath.PREFIX_BYTES;

import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.tcp.Buffers.Buffer;
import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts the bytes of a connection into frames. Only the polling thread calls. */
final class TcpReader {
    static final int BUFFER_BYTES = 256 * 1024;

    /** How far to read past what is known to be a head. If that is a body, it costs a copy. */
    private static final int LOOK_AHEAD_BYTES = 8 * 1024;

    private static final int READS_PER_POLL = 8;

    private final TcpRail rail;
    private final Duct duct;
    /** Holds the start of a head between polls. */
    private @Nullable Buffer partial;

    private int filled;
    private int missingHeadBytes;
    private int missingBodyBytes;

    /**
     * Whether this poll has reported a frame without a body. Then it ends, so that a thread that has waited for that can
     * take its messages, or post a receive for the data behind it.
     */
    private boolean news;
    /** Whether the last read got all that it asked for, so that more is likely to wait. */
    private boolean more;

    private boolean closed;

    TcpReader(TcpRail rail, Duct duct) {
        this.rail = rail;
        this.duct = duct;
    }

    /** Reports a bounded amount of what has arrived, and returns whether there was any. */
    boolean read(PathListener listener) throws IOException {
        int reads = 0;
        news = false;
        while (!closed && (missingBodyBytes > 0 ? readBody(listener) : readBuffered(listener))) {
            if (++reads == READS_PER_POLL || !more || news) {
                break;
            }
        }
        return reads > 0;
    }

    void close() {
        closed = true;
        if (partial != null) {
            partial.release();
            partial = null;
        }
    }

    private boolean readBody(PathListener listener) throws IOException {
        MemorySegment place = listener.place();
        if (place == null) {
            return readBuffered(listener);
        }
        int bytes;
        try {
            bytes = fill(place.asByteBuffer());
        } catch (IllegalStateException arenaClosed) {
            return readBuffered(listener);
        }
        if (bytes > 0) {
            missingBodyBytes -= bytes;
            listener.onPlaced(bytes);
        }
        return bytes > 0;
    }

    private boolean readBuffered(PathListener listener) throws IOException {
        Buffer buffer = partial != null ? partial : rail.readBuffers.take();
        partial = null;
        try {
            int wanted = filled + missingHeadBytes + missingBodyBytes + LOOK_AHEAD_BYTES;
            int bytes =
                    fill(buffer.bytes().limit(Math.min(wanted, BUFFER_BYTES)).position(filled));
            if (bytes > 0) {
                MemorySegment memory = buffer.memory();
                int end = filled + bytes;
                int used = report(listener, buffer, end);
                filled = end - used;
                if (filled > 0 && used > 0) {
                    MemorySegment.copy(memory, used, memory, 0, filled);
                }
            }
            return bytes > 0;
        } finally {
            if (filled > 0 && !closed) {
                partial = buffer;
            } else {
                buffer.release();
            }
        }
    }

    private int fill(ByteBuffer into) throws IOException {
        int bytes = duct.read(into);
        if (bytes < 0) {
            throw new EOFException("the other side closed the connection");
        }
        if (bytes > 0) {
            rail.context.receivedBytes().addAndGet(bytes);
        }
        more = !into.hasRemaining();
        return bytes;
    }

    /** Returns how many bytes it has used up. */
    private int report(PathListener listener, Buffer buffer, int end) throws ProtocolException {
        MemorySegment memory = buffer.memory();
        int at = 0;
        missingHeadBytes = 0;
        while (at < end && !closed) {
            if (missingBodyBytes > 0) {
                int bytes = Math.min(missingBodyBytes, end - at);
                missingBodyBytes -= bytes;
                listener.onBody(memory, at, bytes);
                at += bytes;
                continue;
            }
            if (end - at < PREFIX_BYTES) {
                break;
            }
            int headBytes = buffer.bytes().getInt(at + HEAD_LENGTH);
            int bodyBytes = buffer.bytes().getInt(at + BODY_LENGTH);
            int maxHeadBytes = bodyBytes == 0 ? Path.MAX_HEAD_BYTES : Path.MAX_LEAD_BYTES;
            if (headBytes <= 0 || headBytes > maxHeadBytes || bodyBytes < 0 || bodyBytes > TcpPath.MAX_BODY_BYTES) {
                throw new ProtocolException("a frame of an impossible length");
            }
            int next = at + PREFIX_BYTES + headBytes;
            if (next > end) {
                missingHeadBytes = next - end;
                break;
            }
            missingBodyBytes = bodyBytes;
            news |= bodyBytes == 0;
            listener.onFrame(memory, at + PREFIX_BYTES, headBytes, bodyBytes);
            at = next;
        }
        return at;
    }
}
