package io.tocl.rail.tcp;

import io.tocl.os.Alarm;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A connection during its handshake. It never reads past a step, and holds no buffer. Only the polling thread calls. */
final class Greeting implements Runnable {
    private final TcpRail rail;
    private final SocketChannel channel;
    private final Handshake handshake;
    private final Alarm timeout;
    private final ByteBuffer step = ByteBuffer.allocate(Handshake.MAX_STEP_BYTES);
    private boolean opened;
    private boolean over;

    Greeting(TcpRail rail, SocketChannel channel, Handshake handshake) {
        this.rail = rail;
        this.channel = channel;
        this.handshake = handshake;
        timeout = rail.context.poller().alarm(() -> fail("no answer", true));
    }

    /** Connects to {@code remote}, or with null goes on with a connection that was accepted. */
    void start(@Nullable InetSocketAddress remote) {
        timeout.ringIn(Handshake.TIMEOUT_NS);
        try {
            channel.configureBlocking(false);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            if (remote != null) {
                channel.bind(new InetSocketAddress(rail.context.address(), 0)).connect(remote);
            }
            rail.context.poller().watch(channel, SelectionKey.OP_CONNECT, this);
        } catch (IOException e) {
            fail(TcpPath.describe(e), false);
            return;
        }
        run();
    }

    @Override
    public void run() {
        try {
            if (!over && channel.finishConnect()) {
                converse();
            }
        } catch (IOException e) {
            fail(TcpPath.describe(e), false);
        }
    }

    void fail(String why, boolean timedOut) {
        if (!over) {
            abandon();
            handshake.fail(why, timedOut);
        }
    }

    void abandon() {
        finish();
        Quietly.close(channel);
    }

    private void converse() throws IOException {
        if (!opened) {
            opened = true;
            rail.context.poller().watch(channel, SelectionKey.OP_READ, this);
            write(handshake.opening());
        }
        while (handshake.expectedBytes() > 0) {
            if (channel.read(step.limit(handshake.expectedBytes())) < 0) {
                throw new EOFException(
                        "it hung up in the handshake, as another process or one with another secret does");
            }
            if (step.hasRemaining()) {
                return;
            }
            write(handshake.accept(Arrays.copyOf(step.array(), step.limit())));
            step.clear();
        }
        TcpPath path = new TcpPath(rail, channel);
        finish();
        path.start(handshake);
    }

    private void write(byte[] bytes) throws IOException {
        if (bytes.length > 0 && channel.write(ByteBuffer.wrap(bytes)) < bytes.length) {
            throw new IOException("a new socket has no room for the handshake");
        }
    }

    private void finish() {
        over = true;
        timeout.cancel();
        rail.forget(this);
    }
}
