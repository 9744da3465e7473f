package io.tocl.rail.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Hex;
import io.tocl.rail.Path;
import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TcpRailTest extends RailConformance {
    private final List<SocketChannel> sockets = new ArrayList<>();

    @Override
    protected Rail open(RailContext context) throws IOException {
        return new TcpRail(context, null);
    }

    @AfterEach
    void closeSockets() {
        sockets.forEach(Quietly::close);
    }

    @Test
    void silentCallersAreBoundedInNumberAndInTime() throws IOException {
        Station host = station();
        for (int i = 0; i < Rail.MAX_CALLERS + 10; i++) {
            sockets.add(SocketChannel.open(host.rail.address()));
        }
        until(() -> host.gate.strangersDropped() >= 10);
        connect(station(), host);
        until(() -> host.gate.strangersDropped() == Rail.MAX_CALLERS + 10);
        sendAll(near, 10);
        assertReceived(far, 10);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "-1, 0", "2147483647, 0", "8, -1", "8, 2147483647", Path.MAX_LEAD_BYTES + 1 + ", 1"})
    void anImpossibleLengthCostsThatConnectionOnly(int headBytes, int bodyBytes) throws Exception {
        Station host = station();
        Station member = station();
        connect(member, host);
        ByteBuffer prefix = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
        callByHand(member, host)
                .write(prefix.putInt(headBytes).putInt(bodyBytes).flip());

        until(() -> host.ends.size() == 2 && host.ends.getLast().closes == 1);
        assertThat(host.ends.getLast().frames).isEmpty();
        sendAll(near, 10);
        assertReceived(far, 10);
    }

    @Test
    void framesHaveTheBytesOfVersion1() throws Exception {
        Station host = station();
        SocketChannel socket = callByHand(station(), host);
        MemorySegment text = MemorySegment.ofArray(Hex.bytes("0a0b0c0d0e"));
        Path path = host.ends.getFirst().path;
        path.send(text, 1, text, 3, 2);
        path.send(text, 2, Span.of(text), 2, 3);

        assertThat(socket.socket().getInputStream().readNBytes(24))
                .isEqualTo(Hex.bytes("03000000 00000000 0a0d0e" + "02000000 03000000 0a0b 0c0d0e"));
    }

    /** Returns a bare socket that has passed the handshake. */
    private SocketChannel callByHand(Station member, Station host) throws Exception {
        int before = host.ends.size();
        SocketChannel socket = SocketChannel.open(host.rail.address());
        sockets.add(socket);
        Handshake handshake = member.gate.call(0, host.process, 0, member);
        FutureTask<SocketChannel> caller = new FutureTask<>(() -> {
            socket.write(ByteBuffer.wrap(handshake.opening()));
            while (handshake.expectedBytes() > 0) {
                byte[] step = socket.socket().getInputStream().readNBytes(handshake.expectedBytes());
                socket.write(ByteBuffer.wrap(handshake.accept(step)));
            }
            return socket;
        });
        Thread.ofPlatform().start(caller);
        until(() -> host.ends.size() > before);
        return caller.get();
    }
}
