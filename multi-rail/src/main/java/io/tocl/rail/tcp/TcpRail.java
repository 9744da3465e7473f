package io.tocl.rail.tcp;

import io.tocl.os.Alarm;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Rail;
import io.tocl.rail.RailContext;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import org.jspecify.annotations.Nullable;

/** A listening socket, and the connections that are still in their handshake. See {@link Rail} for who may call. */
public final class TcpRail implements Rail {
    private static final int BACKLOG = 4096;
    private static final int ACCEPTS_PER_POLL = 64;
    private static final long ACCEPT_PAUSE_NS = 100_000_000;

    final RailContext context;
    final @Nullable Tls tls;
    final Buffers readBuffers = new Buffers(TcpReader.BUFFER_BYTES, true);
    final Buffers headBuffers = new Buffers(TcpWriter.HEAD_BUFFER_BYTES, true);
    final Buffers bodyBuffers = new Buffers(TcpWriter.BODY_BUFFER_BYTES, true);

    private final ServerSocketChannel server;
    private final SelectionKey key;
    private final InetSocketAddress address;
    private final Alarm resume;
    /** Those that have proved nothing yet. */
    private final SequencedSet<Greeting> callers = new LinkedHashSet<>();
    /** The calls of this process, and those of members that are making their TLS session. */
    private final SequencedSet<Greeting> calls = new LinkedHashSet<>();

    /** Starts to listen. With {@code tls}, it makes no connection without. */
    public TcpRail(RailContext context, @Nullable Tls tls) throws IOException {
        this.context = context;
        this.tls = tls;
        resume = context.poller().alarm(this::resumeAccepting);
        server = ServerSocketChannel.open(Sockets.family(context.address()));
        try {
            server.bind(new InetSocketAddress(context.address(), context.port()), BACKLOG)
                    .configureBlocking(false);
            address = (InetSocketAddress) server.getLocalAddress();
            key = context.poller().watch(server, SelectionKey.OP_ACCEPT, this::accept);
        } catch (IOException e) {
            Quietly.close(server);
            throw e;
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void dial(InetSocketAddress remote, Handshake handshake) {
        SocketChannel channel;
        try {
            channel = SocketChannel.open(Sockets.family(context.address()));
        } catch (IOException e) {
            handshake.fail(Sockets.describe(e), false);
            return;
        }
        Greeting call = new Greeting(this, channel, handshake, remote);
        calls.add(call);
        call.start();
    }

    @Override
    public void count(String prefix, Map<String, Long> counters) {
        counters.put(prefix + "tls", tls == null ? 0L : 1L);
        if (tls != null) {
            counters.put(prefix + "tls.valid.seconds", Instant.now().until(tls.expiry(), ChronoUnit.SECONDS));
        }
    }

    @Override
    public void close() {
        resume.cancel();
        Quietly.close(server);
        for (SequencedSet<Greeting> open : List.of(callers, calls)) {
            while (!open.isEmpty()) {
                open.getFirst().abandon();
            }
        }
    }

    /** No stranger is to push this one out any more. */
    void onProven(Greeting greeting) {
        callers.remove(greeting);
        calls.add(greeting);
    }

    void forget(Greeting greeting) {
        callers.remove(greeting);
        calls.remove(greeting);
    }

    private void accept() {
        try {
            for (int i = 0; i < ACCEPTS_PER_POLL; i++) {
                SocketChannel channel = server.accept();
                if (channel == null) {
                    return;
                }
                if (callers.size() == MAX_CALLERS) {
                    callers.getFirst().fail("too many callers", false);
                }
                Greeting caller = new Greeting(this, channel, context.answer(), null);
                callers.add(caller);
                caller.start();
            }
        } catch (IOException e) {
            // Either one caller's network error, or a lack of descriptors. With that the socket stays ready, and asking
            // again at once would only burn the core.
            key.interestOps(0);
            resume.ringIn(ACCEPT_PAUSE_NS);
        }
    }

    private void resumeAccepting() {
        key.interestOps(SelectionKey.OP_ACCEPT);
    }
}
