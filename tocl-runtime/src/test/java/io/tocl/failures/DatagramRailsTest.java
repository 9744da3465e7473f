package io.tocl.failures;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code udp} and {@code aeron} rails where the system drops or refuses their datagrams. */
class DatagramRailsTest {
    private static final String DROP =
            "nft 'add table inet t; add chain inet t c { type filter hook input priority 0; };"
                    + " add rule inet t c %s drop'";

    private static final Map<String, String> NETWORKS = Map.of(
            "silent",
            DROP.formatted("meta length > 1300"),
            "route",
            "ip route replace local 127.0.0.1 dev lo table local mtu 1300",
            "lossy",
            "ip link set lo mtu 1500 && " + DROP.formatted("numgen inc mod 37 0"));

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Talks to a second process in its own JVM. Its argument is the longest datagram that the rail may end up with. */
    public static final class Talker implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox other =
                    Tocl.join(Cluster.NAME, Map.of("tocl.host", "second")).enroll();
            Traffic.exchange(tocl.enroll(), other);
            assertThat(counter(tocl, "rail.0.datagram.bytes"))
                    .isLessThanOrEqualTo(Long.parseLong(arguments.getFirst()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "udp, silent, off, 1272",
        "udp, route, on, 1272",
        "udp, lossy, on, 1472",
        "aeron, silent, off, 1272",
        "aeron, route, on, 16384", // the system cuts them into fragments
        "aeron, lossy, on, 1472"
    })
    void messagesCrossANarrowOrLossyPath(String kind, String network, String nativeCalls, int longestBytes)
            throws Exception {
        List<String> namespace = List.of(
                "unshare",
                "--net",
                "sh",
                "-c",
                "ip link set lo up && " + NETWORKS.get(network) + " && exec \"$@\"",
                "sh");
        Needs.command(
                "root, unshare, iproute2 and nftables, to make a network",
                Stream.concat(namespace.stream(), Stream.of("true")).toList());
        cluster.set("tocl.rails", kind + ":127.0.0.1");
        cluster.set("tocl.native", nativeCalls);
        cluster.child(Route.OTHER_HOST, Talker.class)
                .withFlags(AeronRailTest.FLAG)
                .under(namespace)
                .start(longestBytes)
                .awaitSuccess();
    }

    @Test
    void aKilledProcessIsLostAlsoToAUdpRail() throws Exception {
        cluster.allowUndelivered();
        cluster.set("tocl.rails", "udp:127.0.0.1");
        Child victim = cluster.child(Route.OTHER_HOST, Echo.class).start("echo");
        Tocl tocl = cluster.join(Route.OTHER_HOST);
        Address echo = tocl.lookup("echo", PATIENCE);
        Mailbox me = tocl.enroll();
        Traffic.ping(me, echo, MIB, 1);
        victim.kill();
        assertThatThrownBy(() -> me.receive(echo, TAG)).isInstanceOf(PeerLostException.class);
        until("the path is closed", () -> counter(tocl, "rail.0.paths") == 0);
    }
}
