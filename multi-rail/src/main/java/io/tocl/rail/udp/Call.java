package io.tocl.rail.udp;

import io.tocl.os.Alarm;
import io.tocl.os.Entropy;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.ProtocolException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** The caller's side of a handshake. It repeats each step until the answer comes. Only the polling thread calls. */
final class Call {
    private static final long FIRST_PAUSE_NS = 5_000_000;
    private static final long MAX_PAUSE_NS = 100_000_000;

    private final UdpRail rail;
    private final InetSocketAddress remote;
    private final Handshake handshake;
    private final Alarm alarm;
    private final long deadlineNs = System.nanoTime() + Handshake.TIMEOUT_NS;
    private Step step;
    private long pauseNs = FIRST_PAUSE_NS;
    /** Connected to the other rail, so that the system tells if nobody is there. */
    private @Nullable DatagramChannel channel;

    private @Nullable PathSocket socket;

    Call(UdpRail rail, InetSocketAddress remote, Handshake handshake) {
        this.rail = rail;
        this.remote = remote;
        this.handshake = handshake;
        alarm = rail.context.poller().alarm(this::repeat);
        step = new Step(Format.HELLO, Entropy.id(), 0, 0, handshake.opening());
    }

    void start() {
        try {
            channel = rail.openChannel(0);
            rail.context.poller().watch(channel.connect(remote), SelectionKey.OP_READ, this::read);
            send();
        } catch (IOException e) {
            fail(e);
        }
    }

    void abandon() {
        alarm.cancel();
        Quietly.close(channel);
        Quietly.close(socket);
        channel = null;
        rail.calls.remove(this);
    }

    private void repeat() {
        read();
        if (channel != null && System.nanoTime() - deadlineNs >= 0) {
            abandon();
            handshake.fail("no answer", true);
        } else if (!alarm.isSet()) {
            try {
                send();
            } catch (IOException e) {
                fail(e);
            }
        }
    }

    private void send() throws IOException {
        if (channel != null) {
            alarm.cancel();
            alarm.ringIn(Math.min(pauseNs, deadlineNs - System.nanoTime()));
            pauseNs = Math.min(2 * pauseNs, MAX_PAUSE_NS);
            rail.send(channel, step, remote);
        }
    }

    private void read() {
        try {
            int length = channel == null ? 0 : channel.read(rail.inbox.window(0, Step.MAX_BYTES + 1));
            Step answer = Step.read(rail.inbox, length);
            if (answer != null && answer.call == step.call) {
                accept(answer);
            } else if (length > 0) {
                rail.context.gate().dropStranger();
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void accept(Step answer) throws IOException {
        PathSocket own = socket;
        if (answer.kind == Format.REFUSAL) {
            throw new ProtocolException("it refused the handshake, as another process or one with another secret does");
        } else if (answer.kind == Format.CHALLENGE && own == null) {
            byte[] proof = handshake.accept(answer.bytes);
            socket = new PathSocket(rail);
            step = new Step(Format.PROOF, step.call, socket.port, socket.capacityBytes, proof);
            pauseNs = FIRST_PAUSE_NS;
            send();
        } else if (answer.kind == Format.VERDICT && own != null) {
            handshake.accept(answer.bytes);
            UdpPath path = rail.join(own, remote, answer, handshake, true);
            socket = null;
            abandon();
            path.start(handshake);
        }
    }

    private void fail(IOException e) {
        abandon();
        handshake.fail(e instanceof PortUnreachableException ? "nobody is at that port" : Sockets.describe(e), false);
    }
}
