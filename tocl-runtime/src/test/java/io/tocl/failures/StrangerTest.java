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
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.os.Quietly;
import io.tocl.rail.Rail;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        assertUndisturbed(host, mailbox);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "aeron"})
    void itsDatagramsAreCountedAndNeverAnswered(String kind) throws Exception {
        cluster.set("tocl.rails", kind + ":127.0.0.1");
        Tocl host = cluster.join(Route.OTHER_HOST);
        Mailbox mailbox = host.enroll();
        Mailbox member = cluster.join(Route.OTHER_HOST).enroll();
        Traffic.exchange(member, mailbox);
        try (DatagramChannel stranger = DatagramChannel.open()) {
            stranger.connect(portOf(host)).configureBlocking(false);
            for (Greeting greeting : List.of(Greeting.NOISE, Greeting.HUGE_LENGTH)) {
                long before = counter(host, "strangers.dropped");
                stranger.write(ByteBuffer.wrap(greeting.bytes()));
                until("the stranger is counted", () -> counter(host, "strangers.dropped") > before);
                Traffic.exchange(member, mailbox);
            }
            assertThat(stranger.read(ByteBuffer.allocate(1))).isZero();
        }
        assertUndisturbed(host, mailbox);
    }

    @Test
    void aCrowdOfThemIsBoundedAndKeepsNoMemberOut() throws Exception {
        Tocl host = cluster.join(Route.OTHER_HOST);
        Mailbox mailbox = host.enroll();
        List<SocketChannel> strangers = new ArrayList<>();
        try {
            while (strangers.size() < Rail.MAX_CALLERS + 100) {
                strangers.add(SocketChannel.open(portOf(host)));
            }
            until("the oldest are dropped", () -> counter(host, "strangers.dropped") >= 100);
            assertHungUp(strangers.getFirst().socket());
            Traffic.exchange(cluster.join(Route.OTHER_HOST).enroll(), mailbox);
        } finally {
            strangers.forEach(Quietly::close);
        }
        assertUndisturbed(host, mailbox);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "udp", "aeron"})
    void aProcessWithAnotherSecretGetsNothingThroughAndSeesNoSecret(String kind, @TempDir Path folder)
            throws Exception {
        String ours = "the secret of the members";
        String theirs = "the guess of the stranger";
        cluster.allowUndelivered();
        cluster.set("tocl.rails", kind + ":127.0.0.1");
        cluster.set(
                "tocl.secret.file",
                Files.writeString(folder.resolve("ours"), ours).toString());
        Tocl host = cluster.join(Route.OTHER_HOST);
        Mailbox mailbox = host.enroll();
        Traffic.exchange(cluster.join(Route.OTHER_HOST).enroll(), mailbox);
        cluster.set(
                "tocl.secret.file",
                Files.writeString(folder.resolve("theirs"), theirs).toString());
        cluster.set("tocl.peer.timeout", "500ms");
        Mailbox stranger = cluster.join(Route.OTHER_HOST).enroll();

        assertThatThrownBy(() -> {
                    stranger.send(mailbox.address(), Traffic.TAG, payload(1, KIB));
                    stranger.flush(PATIENCE);
                })
                .hasMessageContaining("same secret")
                .hasMessageNotContainingAny(ours, theirs);
        until("the stranger is counted", () -> counter(host, "strangers.dropped") > 0);
        assertUndisturbed(host, mailbox);
    }

    private static InetSocketAddress portOf(Tocl host) {
        return new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), (int) counter(host, "rail.0.port"));
    }

    private static void assertUndisturbed(Tocl host, Mailbox mailbox) {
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
