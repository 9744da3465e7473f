package io.tocl.rail.tcp;

import io.tocl.os.Alarm;
import io.tocl.rail.Handshake;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A connection during its handshake. Until the secret is proved, it never reads past a step, and holds no buffer. Only the
 * polling thread calls.
 */
final class Greeting implements Runnable {
    static final String HUNG_UP = "it hung up in the handshake, as another process or one with another secret does";

    /** When a whole cluster connects at once, each process has many sessions to compute. */
    private static final long TLS_TIMEOUT_NS = 10_000_000_000L;

    private final TcpRail rail;
    private final SocketChannel channel;
    private final Handshake handshake;
    /** Null for a connection that was accepted. */
    private final @Nullable InetSocketAddress remote;

    private final Alarm timeout;
    private final ByteBuffer step = ByteBuffer.allocate(Handshake.MAX_STEP_BYTES);
    private Duct duct;
    /** The duct, once that is under TLS. */
    private @Nullable TlsDuct covered;

    private boolean opened;
    private boolean over;

    Greeting(TcpRail rail, SocketChannel channel, Handshake handshake, @Nullable InetSocketAddress remote) {
        this.rail = rail;
        this.channel = channel;
        this.handshake = handshake;
        this.remote = remote;
        duct = new PlainDuct(channel);
        timeout = rail.context.poller().alarm(() -> fail("no answer", true));
        if (rail.tls != null) {
            handshake.demandTls();
        }
    }

    void start() {
        timeout.ringIn(Handshake.TIMEOUT_NS);
        try {
            channel.configureBlocking(false);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            if (remote != null) {
                channel.bind(new InetSocketAddress(rail.context.address(), 0)).connect(remote);
            }
            rail.context.poller().watch(channel, SelectionKey.OP_CONNECT, this);
        } catch (IOException e) {
            fail(e);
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
            fail(e);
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
        duct.close();
    }

    private void fail(IOException cause) {
        if (!over) {
            abandon();
            handshake.fail(cause);
        }
    }

    private void converse() throws IOException {
        if (!opened) {
            opened = true;
            rail.context.poller().watch(channel, SelectionKey.OP_READ, this);
            write(handshake.opening());
        }
        while (handshake.expectedBytes() > 0 || handshake.needsSession()) {
            if (!(handshake.needsSession() ? makeSession() : takeStep())) {
                if (covered != null) {
                    // A long chain of certificates may not fit a new socket.
                    int writing = covered.write(ByteBuffer.allocate(0)) ? 0 : SelectionKey.OP_WRITE;
                    rail.context.poller().watch(channel, SelectionKey.OP_READ | writing, this);
                }
                return;
            }
        }
        if (covered != null) {
            covered.establish();
        }
        TcpPath path = new TcpPath(rail, channel, duct);
        finish();
        path.start(handshake);
    }

    /** Returns false if it has to wait. */
    private boolean takeStep() throws IOException {
        int bytes = duct.read(step.limit(handshake.expectedBytes()));
        if (bytes < 0) {
            throw new EOFException(HUNG_UP);
        }
        if (!step.hasRemaining()) {
            write(handshake.accept(Arrays.copyOf(step.array(), step.limit())));
            step.clear();
        }
        return bytes > 0;
    }

    /** Returns false if it has to wait. */
    private boolean makeSession() throws IOException {
        if (covered == null) {
            covered = Objects.requireNonNull(rail.tls).cover(channel, remote != null);
            duct = covered;
            rail.onProven(this);
            timeout.cancel();
            timeout.ringIn(TLS_TIMEOUT_NS);
        }
        byte[] binding = covered.negotiate();
        if (binding != null) {
            write(handshake.bind(binding));
        }
        return binding != null;
    }

    private void write(byte[] bytes) throws IOException {
        if (bytes.length == 0) {
            return;
        }
        if (covered != null) {
            covered.enqueue(ByteBuffer.wrap(bytes));
        } else if (!duct.write(ByteBuffer.wrap(bytes))) {
            throw new IOException("a new socket has no room for the handshake");
        }
    }

    private void finish() {
        over = true;
        timeout.cancel();
        rail.forget(this);
    }
}
