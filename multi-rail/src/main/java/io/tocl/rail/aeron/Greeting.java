package io.tocl.rail.aeron;

import io.tocl.os.Alarm;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.PathListener;
import io.tocl.rail.Sockets;
import io.tocl.rail.aeron.Notice.Kind;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * One side of a call, from its hello until Aeron has joined the two ends. The caller repeats a step until it is
 * answered; the called side only answers. Only the polling thread calls.
 */
final class Greeting {
    private static final long FIRST_REPEAT_NS = 20_000_000;
    private static final long MAX_REPEAT_NS = 160_000_000;

    /** The datagrams that fit common MTUs: jumbo frames, Ethernet over IPv4 and IPv6, tunnels, and IPv6's least. */
    private static final int[] COMMON_DATAGRAM_BYTES = {8928, 1472, 1440, 1344, 1216};

    final long call;

    private final AeronRail rail;
    private final InetSocketAddress remote;
    private final Handshake handshake;
    private final Alarm timeout;
    private final Alarm repeat;
    private long repeatNs;
    /** Null once the handshake is complete. */
    private @Nullable Kind awaited;
    /** The step that was answered last, which comes again if the answer is lost. */
    private @Nullable Kind answered;

    private int answeredBytes;

    private ByteBuffer said = ByteBuffer.allocate(0);
    /** Only a connected socket hears that nobody listens at a port, so one probes while a hello is unanswered. */
    private @Nullable DatagramChannel probe;

    /** The longest probe that has arrived. */
    private int probedBytes = Port.MIN_DATAGRAM_BYTES;

    private int datagramBytes;
    private @Nullable AeronPath path;
    private boolean over;

    Greeting(AeronRail rail, long call, InetSocketAddress remote, Handshake handshake, Kind awaited) {
        this.rail = rail;
        this.call = call;
        this.remote = remote;
        this.handshake = handshake;
        this.awaited = awaited;
        datagramBytes = rail.port.datagramBytes;
        repeat = rail.context.poller().alarm(this::askAgain);
        timeout = rail.context
                .poller()
                .alarm(() -> fail(path == null ? "no answer" : "Aeron's drivers did not connect", true));
        timeout.ringIn(Handshake.TIMEOUT_NS);
    }

    void ask(Kind kind, byte[] step) {
        say(kind, step);
        repeatNs = FIRST_REPEAT_NS;
        repeat.cancel();
        repeat.ringIn(repeatNs);
    }

    /** Returns false if the notice is not from the other side of this call. */
    boolean take(Notice notice, InetSocketAddress from) {
        if (!from.equals(remote)) {
            return false;
        }
        if (notice.kind() == Kind.REFUSAL) {
            String why = new String(notice.content(), StandardCharsets.UTF_8);
            fail(
                    why.isEmpty()
                            ? "it refused the handshake, as another process or one with another secret does"
                            : "it refused: " + OneLine.escape(why),
                    false);
        } else if (notice.kind() == Kind.PROBE) {
            probedBytes = Math.max(probedBytes, notice.datagramBytes());
        } else if (notice.kind() == answered) {
            if (notice.content().length != answeredBytes) {
                return false; // or a forged address could be sent more than was sent in its name
            }
            rail.send(said.rewind(), remote);
        } else if (notice.kind() == awaited) {
            try {
                advance(notice, handshake.accept(notice.content()));
            } catch (ProtocolException e) {
                say(Kind.REFUSAL, new byte[0]);
                fail(Driver.describe(e), false);
            } catch (IOException e) {
                refuse(Driver.describe(e));
            }
        }
        return true;
    }

    /** Aeron has joined the ends. Returns the path's listener, or null if it is to be closed. */
    @Nullable
    PathListener connect(AeronPath ready) {
        finish();
        return handshake.connect(ready);
    }

    /** This side cannot make the path, and tells the other, which is a member. */
    void refuse(String why) {
        say(Kind.REFUSAL, why.getBytes(StandardCharsets.UTF_8));
        fail(why, false);
    }

    void fail(String why, boolean timedOut) {
        if (!over) {
            finish();
            if (path != null) {
                path.abandon();
            }
            handshake.fail(why, timedOut);
        }
    }

    void finish() {
        over = true;
        timeout.cancel();
        repeat.cancel();
        Quietly.close(probe);
        rail.switchboard.forget(this);
    }

    private void advance(Notice notice, byte[] answer) throws IOException {
        datagramBytes = Math.min(datagramBytes, notice.datagramBytes());
        answeredBytes = notice.content().length;
        switch (notice.kind()) {
            case HELLO -> {
                answered = Kind.HELLO;
                awaited = Kind.PROOF;
                say(Kind.CHALLENGE, answer);
            }
            case CHALLENGE -> {
                awaited = Kind.VERDICT;
                probeLengths();
                ask(Kind.PROOF, answer);
            }
            case PROOF -> {
                answered = Kind.PROOF;
                datagramBytes = Math.min(datagramBytes, probedBytes);
                rail.switchboard.onProven(this);
                rail.driver.prepare();
                say(Kind.VERDICT, answer); // first, so that the caller knows the token when Aeron's set-up arrives
                openPath(notice);
            }
            default -> {
                repeat.cancel();
                rail.driver.prepare();
                openPath(notice);
            }
        }
    }

    private void openPath(Notice notice) throws IOException {
        awaited = null;
        long token = ByteBuffer.wrap(handshake.sharedKey())
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
        Streams streams = new Streams(
                rail.driver, token, new InetSocketAddress(remote.getAddress(), notice.dataPort()), datagramBytes);
        path = new AeronPath(rail, this, remote, streams);
        rail.add(path);
    }

    private void askAgain() {
        if (awaited == Kind.CHALLENGE && isPortClosed()) {
            fail("nobody listens there", false);
            return;
        }
        if (awaited == Kind.VERDICT) {
            probeLengths();
        }
        rail.send(said.rewind(), remote);
        repeatNs = Math.min(2 * repeatNs, MAX_REPEAT_NS);
        repeat.ringIn(repeatNs);
    }

    /** A stream's datagrams have their length for good, and a path may drop long ones without a word. */
    private void probeLengths() {
        rail.send(probeOf(datagramBytes), remote);
        for (int bytes : COMMON_DATAGRAM_BYTES) {
            if (bytes < datagramBytes) {
                rail.send(probeOf(bytes), remote);
            }
        }
    }

    private ByteBuffer probeOf(int bytes) {
        return rail.notice(Kind.PROBE, call, bytes, new byte[0]);
    }

    private boolean isPortClosed() {
        try {
            if (probe == null) {
                probe = Sockets.bind(rail.context.address(), 0);
                probe.connect(remote);
            }
            if (probe.isConnected()) {
                probe.write(probeOf(Port.MIN_DATAGRAM_BYTES));
            }
            return false;
        } catch (IOException e) {
            return e instanceof PortUnreachableException;
        }
    }

    private void say(Kind kind, byte[] content) {
        said = rail.notice(kind, call, datagramBytes, content);
        rail.send(said, remote);
    }
}
