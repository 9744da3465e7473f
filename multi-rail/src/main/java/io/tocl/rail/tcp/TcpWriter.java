package io.tocl.rail.tcp;

import static io.tocl.rail.tcp.TcpPath.BODY_LENGTH;
import static io.tocl.rail.tcp.TcpPath.HEAD_LENGTH;
import static io.tocl.rail.tcp.TcpPath.PREFIX_BYTES;

import io.tocl.os.Source;
import io.tocl.rail.Path;
import io.tocl.rail.Sockets;
import io.tocl.rail.tcp.Buffers.Buffer;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes each frame with one system call, and keeps a copy of what the socket did not take. Any thread may call. */
final class TcpWriter {
    static final int HEAD_BUFFER_BYTES = PREFIX_BYTES + Path.MAX_HEAD_BYTES;
    static final int BODY_BUFFER_BYTES = PREFIX_BYTES + Path.MAX_LEAD_BYTES + TcpPath.MAX_BODY_BYTES;

    /** Memory in shorter pieces is cheaper to copy than to describe to the system. */
    private static final int MIN_PIECE_BYTES = 4096;

    private final SpinLock lock = new SpinLock();
    private final TcpRail rail;
    private final Duct duct;
    private final Source path;
    private volatile @Nullable Buffer unwritten;
    private volatile @Nullable String failure;

    TcpWriter(TcpRail rail, Duct duct, Source path) {
        this.rail = rail;
        this.duct = duct;
        this.path = path;
    }

    boolean isBlocked() {
        return unwritten != null;
    }

    /** Returns why nothing more can be written, or null. */
    @Nullable
    String failure() {
        return failure;
    }

    void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        Buffer buffer = rail.headBuffers.take();
        int at = begin(buffer, lead, leadBytes, leadBytes + restBytes, 0);
        MemorySegment.copy(rest, restOffset, buffer.memory(), at, restBytes);
        buffer.bytes().limit(at + restBytes);
        write(buffer);
    }

    void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        boolean small = PREFIX_BYTES + leadBytes + bodyBytes <= HEAD_BUFFER_BYTES;
        Buffer buffer = (small ? rail.headBuffers : rail.bodyBuffers).take();
        int at = begin(buffer, lead, leadBytes, leadBytes, bodyBytes);
        int written = 0;
        lock.lock();
        try {
            written = writeInPlace(buffer.bytes().limit(at), body, bodyOffset, bodyBytes);
            if (written < at + bodyBytes) {
                int done = Math.max(0, written - at);
                body.read(bodyOffset + done, buffer.memory(), at + done, bodyBytes - done);
            }
            buffer.bytes().limit(at + bodyBytes).position(written);
            write(buffer);
        } catch (IllegalStateException arenaClosed) {
            buffer.release();
            if (written > 0) {
                fail("the memory of a frame was closed while it was being sent");
            }
            throw arenaClosed;
        } finally {
            lock.unlock();
        }
    }

    /** Writes on. Returns whether the frame that was held up has left. */
    boolean resume() {
        lock.lock();
        try {
            Buffer buffer = unwritten;
            if (buffer == null || !drain(buffer.bytes())) {
                return false;
            }
            unwritten = null;
            buffer.release();
            return true;
        } finally {
            lock.unlock();
        }
    }

    void close() {
        lock.lock();
        try {
            resume();
            failure = "closed";
            resume();
        } finally {
            lock.unlock();
        }
    }

    private static int begin(Buffer buffer, MemorySegment lead, int leadBytes, int headBytes, int bodyBytes) {
        buffer.bytes().clear().putInt(HEAD_LENGTH, headBytes).putInt(BODY_LENGTH, bodyBytes);
        MemorySegment.copy(lead, 0, buffer.memory(), PREFIX_BYTES, leadBytes);
        return PREFIX_BYTES + leadBytes;
    }

    /** Writes straight from the body's memory if that pays, and returns how much of the frame has left. */
    private int writeInPlace(ByteBuffer head, Span body, long offset, int bytes) {
        if (bytes < MIN_PIECE_BYTES || failure != null || unwritten != null) {
            return 0;
        }
        List<ByteBuffer> pieces = new ArrayList<>();
        pieces.add(head);
        for (long done = 0; done < bytes; ) {
            MemorySegment piece = body.piece(offset + done, bytes - done);
            if (!piece.isNative() || pieces.size() > 2 + done / MIN_PIECE_BYTES) {
                return 0;
            }
            pieces.add(piece.asByteBuffer());
            done += piece.byteSize();
        }
        try {
            long written = duct.writeInPlace(pieces.toArray(new ByteBuffer[0]));
            rail.context.sentBytes().addAndGet(written);
            return (int) written;
        } catch (IOException e) {
            fail(Sockets.describe(e));
            return 0;
        }
    }

    private void write(Buffer buffer) {
        lock.lock();
        try {
            if (unwritten != null) {
                fail("a frame was sent while the path was not writable");
            }
            if (drain(buffer.bytes())) {
                buffer.release();
            } else {
                unwritten = buffer;
                rail.context.poller().heat(path);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether the bytes are written, or never will be. */
    private boolean drain(ByteBuffer bytes) {
        if (failure != null) {
            return true;
        }
        int start = bytes.position();
        try {
            return duct.write(bytes);
        } catch (IOException e) {
            fail(Sockets.describe(e));
            return true;
        } finally {
            rail.context.sentBytes().addAndGet(bytes.position() - start);
        }
    }

    private void fail(String why) {
        failure = why;
        rail.context.poller().heat(path);
    }
}
