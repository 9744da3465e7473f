package io.tocl.rail.tcp;

import io.tocl.os.Log;
import io.tocl.os.Poller;
import io.tocl.os.Source;
import io.tocl.rail.Gate;
import io.tocl.rail.Handshake;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.Sockets;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * A connection after its handshake. See {@link Path} for who may call. The socket never blocks, which also keeps an
 * interrupt from closing it. Each frame is:
 *
 * <pre>
 * 0 length of the head | 4 length of the body | 8 head | body
 * </pre>
 */
final class TcpPath extends Source implements Path, Runnable {
    static final int HEAD_LENGTH = 0;
    static final int BODY_LENGTH = 4;
    static final int PREFIX_BYTES = 8;

    static final int MAX_BODY_BYTES = 1 << 20;

    /**
     * A path that stays hot for so many reads leaves the descriptor set until it cools. Telling that set of each packet
     * costs its sender about a tenth of a short message's time.
     */
    private static final int UNWATCHED_AFTER_READS = 32;

    private final Poller poller;
    private final Gate gate;
    private final SocketChannel channel;
    private final Duct duct;
    private final SelectionKey key;
    private final TcpReader reader;
    private final TcpWriter writer;
    private int hotReads;
    /** Null before the start and after the end. */
    private @Nullable PathListener listener;

    TcpPath(TcpRail rail, SocketChannel channel, Duct duct) throws IOException {
        super(true);
        this.channel = channel;
        this.duct = duct;
        poller = rail.context.poller();
        gate = rail.context.gate();
        reader = new TcpReader(rail, duct);
        writer = new TcpWriter(rail, duct, this);
        key = poller.watch(channel, SelectionKey.OP_READ, this);
    }

    void start(Handshake handshake) {
        try {
            listener = handshake.connect(this);
        } finally {
            if (listener == null || !channel.isOpen()) {
                close();
            }
        }
        if (duct.holdsInput()) {
            poller.heat(this);
        }
    }

    @Override
    public int maxBodyBytes() {
        return MAX_BODY_BYTES;
    }

    @Override
    public boolean isWritable() {
        return !writer.isBlocked();
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        writer.send(lead, leadBytes, rest, restOffset, restBytes);
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        writer.send(lead, leadBytes, body, bodyOffset, bodyBytes);
    }

    @Override
    public void close() {
        listener = null;
        writer.close();
        reader.close();
        duct.close();
    }

    /** The socket is ready. */
    @Override
    public void run() {
        poller.serve(this);
    }

    @Override
    protected boolean poll() {
        PathListener to = listener;
        if (to == null) {
            return false;
        }
        boolean resumed = writer.isBlocked() && writer.resume();
        if (resumed) {
            key.interestOps(hotReads < UNWATCHED_AFTER_READS ? SelectionKey.OP_READ : 0);
            to.onWritable();
        }
        try {
            String failure = writer.failure();
            if (reader.read(to)) {
                if (hotReads < UNWATCHED_AFTER_READS && ++hotReads == UNWATCHED_AFTER_READS && listener != null) {
                    key.interestOps(0);
                }
                return true;
            }
            if (failure != null) { // only now, so that all that the other side had sent is reported
                end(failure);
            }
        } catch (ProtocolException e) {
            gate.dropMalformed(Sockets.describe(e));
            end(Sockets.describe(e));
        } catch (IOException e) {
            end(Sockets.describe(e));
        }
        return resumed;
    }

    @Override
    protected boolean arm() {
        if (listener == null) {
            return true;
        }
        hotReads = 0;
        key.interestOps(writer.isBlocked() ? SelectionKey.OP_READ | SelectionKey.OP_WRITE : SelectionKey.OP_READ);
        return writer.failure() == null && !duct.holdsInput();
    }

    @Override
    protected void fail(RuntimeException cause) {
        Log.warn("ToCL met an internal error and drops a connection", cause);
        end(cause.toString());
    }

    private void end(String why) {
        PathListener to = listener;
        close();
        if (to != null) {
            to.onClosed(why);
        }
    }
}
