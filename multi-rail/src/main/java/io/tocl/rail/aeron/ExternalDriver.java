package io.tocl.rail.aeron;

import io.aeron.Aeron;
import io.aeron.CommonContext;
import io.tocl.ToclException;
import io.tocl.rail.Sockets;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;

/**
 * A driver in another process. It has sockets of its own, and tells its clients of news only through shared memory, so
 * they have to look. See {@link Driver} for who may call.
 */
final class ExternalDriver extends Driver {
    private static final long TIMEOUT_MS = 10_000;
    private static final long MIN_REST_NS = 1_000_000;
    private static final long MAX_REST_NS = 4_000_000;
    /** Well within the time for which a driver keeps a silent client. */
    private static final long UNUSED_REST_NS = 250_000_000;

    private final Path folder;
    private int dataPort;

    ExternalDriver(InetAddress address, Path folder) throws IOException {
        super(address);
        this.folder = folder;
        dataPort = freePort();
        try {
            prepare();
        } catch (IOException e) {
            throw new ToclException(
                    OneLine.escape(describe(e)) + "; start one there, or leave tocl.aeron.dir unset to embed one", e);
        }
    }

    @Override
    int dataPort() {
        return dataPort;
    }

    @Override
    String receiveOptions() {
        return "|rcv-wnd=" + TERM_BYTES / 2 + "|so-rcvbuf=" + Sockets.BUFFER_BYTES;
    }

    @Override
    String sendOptions() {
        return "|interface=" + Streams.endpoint(address, 0);
    }

    @Override
    Aeron.Context clientContext() throws IOException {
        // Connecting would wait for a driver to appear, and hold up every other rail meanwhile.
        if (!CommonContext.isDriverActive(folder.toFile(), TIMEOUT_MS, line -> {})) {
            throw new IOException("no Aeron driver runs in " + OneLine.quote(folder.toString()));
        }
        return new Aeron.Context().aeronDirectoryName(folder.toString()).driverTimeoutMs(TIMEOUT_MS);
    }

    @Override
    void pump() {}

    @Override
    boolean take(int at, int length, InetSocketAddress from) {
        return false;
    }

    @Override
    long restNs(long quietNs, boolean hasPaths) {
        return hasPaths ? Math.clamp(quietNs / 16, MIN_REST_NS, MAX_REST_NS) : UNUSED_REST_NS;
    }

    @Override
    void endImage(long token, long position) {}

    /** The driver holds the port only while a path uses it, so another program may have taken it. */
    @Override
    void onRefusal() {
        try {
            dataPort = freePort();
        } catch (IOException e) {
            onError(e);
        }
    }

    private int freePort() throws IOException {
        try (DatagramChannel socket = Sockets.bind(address, 0)) {
            return ((InetSocketAddress) socket.getLocalAddress()).getPort();
        }
    }
}
