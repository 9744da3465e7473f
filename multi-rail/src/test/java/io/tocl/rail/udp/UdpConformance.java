package io.tocl.rail.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.os.UdpOffload;
import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What a {@code udp} rail promises beyond other kinds, with real sockets. */
abstract class UdpConformance extends RailConformance {
    private double loss;

    abstract int socketBufferBytes();

    @Override
    protected final Rail open(RailContext given) throws IOException {
        RailContext context = new RailContext(
                given.index(),
                given.address(),
                given.port(),
                given.poller(),
                given.gate(),
                given.nativeCalls(),
                loss,
                given.sentBytes(),
                given.receivedBytes());
        return new UdpRail(context, UdpRail.DEFAULT_MTU_BYTES, socketBufferBytes());
    }

    @Test
    final void emulatedLossCostsRepeatsAndNoFrame() throws IOException {
        loss = 0.1;
        Station caller = station();
        connect(caller, station());
        sendAll(near, 60);
        sendAll(far, 60);
        assertReceived(far, 60);
        assertReceived(near, 60);
        long sent = counter(caller, "datagrams.sent");
        assertThat(counter(caller, "emulated.losses")).isBetween(sent / 20, sent / 5);
        assertThat(counter(caller, "datagrams.retransmitted")).isBetween(sent / 40, sent / 4);
    }

    @Test
    final void aSenderNeverOverfillsTheOtherSocket() throws IOException {
        Station caller = station();
        connect(caller, station());
        sendAll(near, 300);
        assertReceived(far, 300);
        assertThat(counter(caller, "datagrams.retransmitted")).isZero();
        assertThat(counter(caller, "datagram.bytes")).isEqualTo(1472);
        assertThat(counter(caller, "socket.buffer.bytes")).isBetween(1L, (long) socketBufferBytes());
        assertThat(counter(caller, "offload") == 1).isEqualTo(nativeCalls() && UdpOffload.exists());
    }

    @Test
    final void noiseAtTheRailsPortIsCountedAndNeverAnswered() throws IOException {
        Station called = station();
        connect(station(), called);
        Random random = new Random(1);
        try (DatagramChannel stranger = DatagramChannel.open()) {
            for (int count = 1; count <= 100; count++) {
                byte[] noise = new byte[random.nextInt(1 << random.nextInt(15))];
                random.nextBytes(noise);
                stranger.send(ByteBuffer.wrap(noise), called.rail.address());
                int expected = count;
                until(() -> called.gate.strangersDropped() == expected);
            }
            stranger.configureBlocking(false);
            assertThat(stranger.receive(ByteBuffer.allocate(1))).isNull();
        }
        sendAll(near, 8);
        assertReceived(far, 8);
    }

    @Test
    final void callersThatProveNothingCostNoPathAndDoNotKeepAMemberOut() throws IOException {
        Station caller = station();
        Station called = station();
        InetSocketAddress port = called.rail.address();
        Buffer datagram = new Buffer(Step.MAX_BYTES);
        try (DatagramChannel stranger = DatagramChannel.open()) {
            for (int call = 1; call <= Rail.MAX_CALLERS + 10; call++) {
                byte[] hello = caller.gate.call(0, called.process, 0, caller).opening();
                stranger.send(datagram.window(0, new Step(Format.HELLO, call, 0, 0, hello).write(datagram)), port);
                int dropped = call - Rail.MAX_CALLERS;
                poller.sleep(1_000_000);
                until(() -> called.gate.strangersDropped() >= dropped);
            }
        }
        assertThat(((UdpRail) called.rail).paths).isEmpty();
        connect(caller, called);
    }

    private static long counter(Station station, String name) {
        Map<String, Long> counters = new HashMap<>();
        station.rail.count("", counters);
        return counters.get(name);
    }
}
