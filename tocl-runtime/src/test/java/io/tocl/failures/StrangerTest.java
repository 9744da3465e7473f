package io.tocl.failures;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Somebody who does not know the secret connects to the rail of a process that this test started. */
class StrangerTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** What the stranger sends. */
    enum Greeting {
        NOISE,
        HUGE_LENGTH,
        NOTHING;

        byte[] bytes() {
            return switch (this) {
                case NOISE -> payload(1, 4 * KIB);
                // Huge in every width and byte order, wherever the length is expected.
                case HUGE_LENGTH -> buffer(256).fill((byte) 0x7f).toArray(JAVA_BYTE);
                case NOTHING -> new byte[0];
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void itIsDroppedAndCountedAndMembersNoticeNothing(Greeting greeting) throws Exception {
        cluster.set("tocl.peer.timeout", "3s");
        Tocl host = cluster.join(Route.OTHER_HOST);
        Mailbox mailbox = host.enroll();
        Mailbox member = cluster.join(Route.OTHER_HOST).enroll();
        try (Socket stranger = new Socket(InetAddress.ofLiteral("127.0.0.1"), (int) counter(host, "rail.0.port"))) {
            stranger.getOutputStream().write(greeting.bytes());
            Traffic.exchange(member, mailbox);
            until("the stranger is counted", () -> counter(host, "strangers.dropped") == 1);
            assertHungUp(stranger);
        }
        Traffic.exchange(member, mailbox);
        assertThat(mailbox.probe(Address.ANY, ANY_TAG)).isNull();
        assertThat(host.counters()).containsEntry("peers.open", 1L).containsEntry("peers.lost", 0L);
    }

    private static void assertHungUp(Socket stranger) throws IOException {
        stranger.setSoTimeout((int) PATIENCE.toMillis());
        try {
            assertThat(stranger.getInputStream().readAllBytes())
                    .as("at most a challenge")
                    .hasSizeLessThan(KIB);
        } catch (SocketException closedWithUnreadBytes) {
            assertThat(closedWithUnreadBytes).hasMessageContaining("reset");
        }
    }
}
