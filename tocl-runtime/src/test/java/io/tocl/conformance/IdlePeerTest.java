package io.tocl.conformance;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Mailbox;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a process holds for peers that it does not talk to. */
class IdlePeerTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void aPeerThatIsOnlyKnownHasNoConnection(Route route) throws InterruptedException {
        Tocl tocl = cluster.join(route);
        Tocl known = cluster.join(route);
        assertThat(known.enroll("known").address()).isEqualTo(tocl.lookup("known", PATIENCE));
        assertThat(tocl.query(Query.processes())).hasSize(2);
        Traffic.exchange(tocl.enroll(), cluster.join(route).enroll());
        assertThat(counter(tocl, "peers.open")).isOne();
        assertThat(known.counters()).containsEntry("peers.open", 0L).containsEntry("rail.0.paths", 0L);
    }

    @Test
    void anIdleLinkGivesItsStageBackAndMakesAnother() throws InterruptedException {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox sender = tocl.enroll();
        Mailbox receiver = cluster.join(Route.SAME_HOST).enroll();
        Traffic.pass(sender, receiver, 200 * KIB);
        until("only the ring is left", () -> counter(tocl, "shm.bytes") < 128 * KIB);
        Traffic.pass(sender, receiver, 201 * KIB);
        assertThat(counter(tocl, "shm.bytes")).isGreaterThan(512 * KIB);
    }
}
