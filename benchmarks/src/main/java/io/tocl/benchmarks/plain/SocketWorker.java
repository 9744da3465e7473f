package io.tocl.benchmarks.plain;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/** The main class of a JVM that spins on a bare TCP socket, with no framing and no matching. */
public final class SocketWorker extends Wire {
    private final SocketChannel channel;
    private final ByteBuffer bytes;

    private SocketWorker(SocketChannel channel, MemorySegment buffer) {
        super(buffer);
        this.channel = channel;
        bytes = buffer.asByteBuffer();
    }

    /** Runs as a child of the comparison. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            try (SocketChannel channel = connect(orders)) {
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
                new SocketWorker(channel, Arena.global().allocate(size(orders), 4096)).play(orders);
            } catch (UncheckedIOException ended) {
                // The leader's leaving is how a follower's work ends.
                if (leads(orders)) {
                    throw ended;
                }
            }
        });
    }

    private static SocketChannel connect(Orders orders) throws IOException {
        InetAddress loopback = InetAddress.ofLiteral("127.0.0.1");
        if (!leads(orders)) {
            return SocketChannel.open(new InetSocketAddress(loopback, (int) orders.whole(PORT)));
        }
        try (ServerSocketChannel listener = ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0))) {
            Report.send(BenchWorker.READY, listener.socket().getLocalPort());
            return listener.accept();
        }
    }

    @Override
    protected void send() throws InterruptedException {
        move(true);
    }

    @Override
    protected void receive() throws InterruptedException {
        move(false);
    }

    private void move(boolean sends) throws InterruptedException {
        try {
            for (bytes.clear(); bytes.hasRemaining(); ) {
                if ((sends ? channel.write(bytes) : channel.read(bytes)) < 0) {
                    throw new EOFException("the other end has left");
                }
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
