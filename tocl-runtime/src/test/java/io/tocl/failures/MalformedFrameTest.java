package io.tocl.failures;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.rail.Gate;
import io.tocl.rail.Handshake;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.Peer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A member that is not well: this test proves the secret in the name of one of its processes, and sends nonsense. */
class MalformedFrameTest {
    private static final String SECRET = "the secret of this one test";

    /** A rail that the member does not really have. */
    private static final int RAIL = 9;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a huge length, 2147483647, 1, 0",
        "an unknown kind, 24, 77, 0",
        "a signal that is too short, 8, 1, 0",
        "a receipt for nothing, 24, 1, 1000000"
    })
    void itCostsThatConnectionOnly(
            String what, int headBytes, int kind, int receipt, @TempDir java.nio.file.Path folder) throws Exception {
        cluster.set(
                "tocl.secret.file",
                Files.writeString(folder.resolve("secret"), SECRET).toString());
        Tocl host = cluster.join(Route.OTHER_HOST);
        Mailbox mailbox = host.enroll();
        Mailbox member = cluster.join(Route.OTHER_HOST).enroll();
        Traffic.exchange(member, mailbox);

        try (Socket socket = new Socket(InetAddress.ofLiteral("127.0.0.1"), (int) counter(host, "rail.0.port"))) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            greet(socket, member.address(), mailbox.address());
            ByteBuffer frame = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
            socket.getOutputStream()
                    .write(frame.putInt(0, headBytes)
                            .putInt(8, kind)
                            .putInt(16, receipt)
                            .array());
            assertThat(socket.getInputStream().readAllBytes())
                    .as("all before it hangs up on %s", what)
                    .isNotEmpty();
        }

        Traffic.exchange(member, mailbox);
        assertEmpty(member, mailbox);
        assertThat(host.counters()).containsEntry("frames.malformed", 1L).containsEntry("peers.lost", 0L);
    }

    private static void greet(Socket socket, Address from, Address to) throws IOException {
        Gate gate = new Gate(from.host(), from.process(), () -> SECRET.getBytes(UTF_8), (_, _) -> null);
        Handshake handshake = gate.call(RAIL, to.process(), 0, new Unused());
        socket.getOutputStream().write(handshake.opening());
        while (handshake.expectedBytes() > 0) {
            socket.getOutputStream()
                    .write(handshake.accept(socket.getInputStream().readNBytes(handshake.expectedBytes())));
        }
    }

    /** The test keeps the socket to itself. */
    private static final class Unused implements Peer {
        @Override
        public PathListener onConnected(Path path, int rail, int remoteRail, boolean dialled) {
            throw new AssertionError("no path is made");
        }

        @Override
        public void onDialFailed(int rail, int remoteRail, String why, boolean timedOut) {
            throw new AssertionError(why);
        }

        @Override
        public void onUnwelcome() {
            throw new AssertionError("a member is welcome");
        }
    }
}
