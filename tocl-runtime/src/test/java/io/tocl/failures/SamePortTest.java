package io.tocl.failures;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Processes that are given their ports, and one that takes the port and the name of another that has died. */
class SamePortTest {
    /** Below those that the system hands out. */
    private static final String PORTS = "23000-23999";

    private static final String NAME = "service";
    private static final int FRESH = -7;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Prints its port, and answers once. */
    public static final class Earlier implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            System.out.println(counter(tocl, "rail.0.port"));
            Traffic.echo(tocl.enroll(NAME), 1);
            Program.sayAndStay("answered");
        }
    }

    /** Writes to the earlier process once that is stopped, learns of its end, and then writes to the later one. */
    public static final class Client implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox me = tocl.enroll();
            Address earlier = tocl.lookup(NAME, PATIENCE);
            Traffic.ping(me, earlier, KIB, 1);
            System.out.println("connected");
            tocl.lookup("stopped", PATIENCE);
            for (int i = 0; i < 20; i++) {
                me.send(earlier, TAG, payload(i, KIB));
            }
            System.out.println("in flight");
            assertThatThrownBy(() -> me.flush(PATIENCE)).isInstanceOf(PeerLostException.class);
            me.send(tocl.lookup(NAME, PATIENCE), TAG, payload(FRESH, KIB));
            me.flush(PATIENCE);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "udp", "aeron"})
    void framesForTheEarlierProcessNeverReachTheLater(String kind) throws Exception {
        cluster.set("tocl.rails", kind + ":127.0.0.1;port=" + PORTS);
        Child earlier = start(Earlier.class);
        Child client = start(Client.class);
        Tocl bystander = cluster.join(Route.OTHER_HOST);
        client.awaitLine("connected");
        earlier.freeze();
        bystander.enroll("stopped");
        client.awaitLine("in flight");
        client.freeze();
        earlier.kill();

        cluster.set("tocl.rails", kind + ":127.0.0.1;port=" + earlier.output().get(1));
        Tocl later = cluster.join(Route.OTHER_HOST);
        Mailbox service = later.enroll(NAME);
        client.thaw();
        assertNext(service, FRESH, KIB);
        client.awaitSuccess();
        assertThat(service.probe(Address.ANY, ANY_TAG)).isNull();
        assertThat(later.counters()).containsEntry("frames.malformed", 0L);
    }

    @Test
    void aPortThatIsTakenIsPassedOverOrNamed() {
        cluster.set("tocl.rails", "tcp:127.0.0.1;port=" + PORTS);
        long first = counter(cluster.join(Route.OTHER_HOST), "rail.0.port");
        assertThat(counter(cluster.join(Route.OTHER_HOST), "rail.0.port"))
                .isBetween(23_000L, 23_999L)
                .isNotEqualTo(first);
        cluster.set("tocl.rails", "tcp:127.0.0.1;port=" + first);
        assertRefused(() -> cluster.join(Route.OTHER_HOST), "tocl.rails", Long.toString(first));
    }

    private Child start(Class<? extends Program> program) throws Exception {
        return cluster.child(Route.OTHER_HOST, program)
                .withFlags(AeronRailTest.FLAG)
                .start();
    }
}
