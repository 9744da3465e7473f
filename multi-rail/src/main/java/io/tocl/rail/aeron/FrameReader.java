package io.tocl.rail.aeron;

import io.aeron.Image;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.tocl.os.Log;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Joins the pieces in an image to frames, which it reports from the log itself. A frame starts a new piece, whose
 * reserved value has the head's length in its low half and the body's in its high half. In other pieces that value is
 * zero. Only the polling thread calls.
 */
final class FrameReader implements FragmentHandler {
    private static final int PIECES_PER_POLL = 256;

    private final PathListener listener;
    private final AtomicLong receivedBytes;
    private final TermViews terms = new TermViews();
    /** For heads of several pieces, once one has come. */
    private MemorySegment longHead = MemorySegment.NULL;

    private int headBytes;
    private int missingHeadBytes;
    private int missingBodyBytes;
    private @Nullable String failure;
    private boolean closed;

    FrameReader(PathListener listener, AtomicLong receivedBytes) {
        this.listener = listener;
        this.receivedBytes = receivedBytes;
    }

    static long lengths(int headBytes, int bodyBytes) {
        return (long) bodyBytes << Integer.SIZE | headBytes;
    }

    /** Reports a bounded amount of what has arrived, and returns whether there was any. */
    boolean read(Image image) {
        long before = image.position();
        image.poll(this, PIECES_PER_POLL);
        long bytes = image.position() - before;
        if (bytes > 0) {
            receivedBytes.addAndGet(bytes);
        }
        return bytes > 0;
    }

    /** Returns why it reads no more, or null. */
    @Nullable
    String failure() {
        return failure;
    }

    void close() {
        closed = true;
    }

    /** It catches everything, because Aeron would go on with the next piece. */
    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header header) {
        if (closed || failure != null) {
            return;
        }
        try {
            if (length <= 0 || length > buffer.capacity() - offset) {
                throw new ProtocolException("a piece has an impossible length");
            }
            long at = (long) buffer.wrapAdjustment() + offset;
            if (missingHeadBytes + missingBodyBytes == 0) {
                begin(terms.of(buffer), at, length, header.reservedValue());
            } else if (header.reservedValue() == 0 && length <= missingHeadBytes + missingBodyBytes) {
                proceed(terms.of(buffer), at, length);
            } else {
                throw new ProtocolException("a piece does not fit its frame");
            }
        } catch (ProtocolException e) {
            failure = Driver.describe(e);
        } catch (RuntimeException e) {
            Log.warn("ToCL met an internal error and drops a connection", e);
            failure = e.toString();
        }
    }

    private void begin(MemorySegment term, long at, int length, long lengths) throws ProtocolException {
        headBytes = (int) lengths;
        int bodyBytes = (int) (lengths >>> Integer.SIZE);
        boolean possible = bodyBytes == 0
                ? headBytes <= Path.MAX_HEAD_BYTES
                : bodyBytes > 0
                        && bodyBytes <= AeronPath.MAX_BODY_BYTES
                        && headBytes <= Math.min(length, Path.MAX_LEAD_BYTES);
        if (headBytes <= 0 || !possible || length > headBytes + bodyBytes) {
            throw new ProtocolException("a frame has an impossible length");
        }
        if (length < headBytes) {
            if (longHead.byteSize() == 0) {
                longHead = MemorySegment.ofBuffer(ByteBuffer.allocateDirect(Path.MAX_HEAD_BYTES));
            }
            missingHeadBytes = headBytes;
            proceed(term, at, length);
            return;
        }
        missingBodyBytes = bodyBytes;
        listener.onFrame(term, at, headBytes, bodyBytes);
        if (length > headBytes && !closed) {
            proceed(term, at + headBytes, length - headBytes);
        }
    }

    private void proceed(MemorySegment term, long at, int length) {
        if (missingBodyBytes > 0) {
            missingBodyBytes -= length;
            listener.onBody(term, at, length);
            return;
        }
        MemorySegment.copy(term, at, longHead, headBytes - missingHeadBytes, length);
        missingHeadBytes -= length;
        if (missingHeadBytes == 0) {
            listener.onFrame(longHead, 0, headBytes, 0);
        }
    }
}
