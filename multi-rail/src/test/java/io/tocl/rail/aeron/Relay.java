package io.tocl.rail.aeron;

import io.tocl.os.Poller;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Sockets;
import io.tocl.rail.Station;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.function.ToIntFunction;

/**
 * A network between two rails that a test controls. Each sees the other at its real port on another loopback address,
 * and with the datagram length of Ethernet.
 */
final class Relay implements AutoCloseable {
    private static final InetAddress MIDDLE = InetAddress.ofLiteral("127.0.0.2");
    private static final int NOTICE_DATAGRAM_BYTES_AT = 20;

    /** May change a datagram, and returns how many copies of it get through. */
    ToIntFunction<ByteBuffer> fate = datagram -> 1;

    private final Station caller;
    private final Station called;
    private final DatagramChannel asCaller;
    private final DatagramChannel asCalled;
    private final ByteBuffer datagram = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    Relay(Poller poller, Station caller, Station called) throws IOException {
        this.caller = caller;
        this.called = called;
        asCaller = standIn(caller);
        asCalled = standIn(called);
        poller.watch(asCalled, SelectionKey.OP_READ, () -> forward(asCalled, asCaller, called));
        poller.watch(asCaller, SelectionKey.OP_READ, () -> forward(asCaller, asCalled, caller));
    }

    static int typeOf(ByteBuffer datagram) {
        return datagram.getChar(6);
    }

    Handshake dial() throws IOException {
        Handshake handshake = caller.gate.call(0, called.process, 0, caller);
        caller.rail.dial((InetSocketAddress) asCalled.getLocalAddress(), handshake);
        return handshake;
    }

    @Override
    public void close() {
        Quietly.close(asCaller);
        Quietly.close(asCalled);
    }

    private static DatagramChannel standIn(Station station) throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        channel.configureBlocking(false);
        channel.setOption(StandardSocketOptions.SO_RCVBUF, Sockets.BUFFER_BYTES);
        return channel.bind(new InetSocketAddress(MIDDLE, station.rail.address().getPort()));
    }

    private void forward(DatagramChannel in, DatagramChannel out, Station to) {
        try {
            while (in.receive(datagram.clear()) != null) {
                if (Notice.isNotice(datagram.flip(), 0)) {
                    datagram.putInt(
                            NOTICE_DATAGRAM_BYTES_AT, Math.min(1472, datagram.getInt(NOTICE_DATAGRAM_BYTES_AT)));
                }
                for (int copies = fate.applyAsInt(datagram); copies > 0; copies--) {
                    out.send(datagram.rewind(), to.rail.address());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
