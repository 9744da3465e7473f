package io.tocl.rail.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Path;
import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import java.io.IOException;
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
        SocketChannel socket = SocketChannel.open(host.rail.address());
        sockets.add(socket);
        Handshake handshake = member.gate.call(0, host.process, 0, member);
        FutureTask<Integer> caller = new FutureTask<>(() -> {
            socket.write(ByteBuffer.wrap(handshake.opening()));
            while (handshake.expectedBytes() > 0) {
                byte[] step = socket.socket().getInputStream().readNBytes(handshake.expectedBytes());
                socket.write(ByteBuffer.wrap(handshake.accept(step)));
            }
            ByteBuffer prefix = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
            return socket.write(prefix.putInt(headBytes).putInt(bodyBytes).flip());
        });
        Thread.ofPlatform().start(caller);

        until(() -> host.ends.size() == 2 && host.ends.getLast().closes == 1);
        assertThat(caller.get()).isEqualTo(8);
        assertThat(host.ends.getLast().frames).isEmpty();
        sendAll(near, 10);
        assertReceived(far, 10);
    }
}
