package io.tocl.failures;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One peer of three freezes, on another host. */
class FrozenPeerTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private Tocl tocl;
    private Mailbox me;
    private List<Mailbox> healthy;
    private Address frozen;

    @Test
    void trafficToTheOthersGoesOnAndACloseSaysWhatWasUndelivered() throws Exception {
        cluster.set("tocl.peer.timeout", "600s");
        cluster.set("tocl.close.timeout", "500ms");
        freezeOneOfThree();
        me.send(frozen, TAG, payload(1, SMALL));
        me.sendAsync(frozen, TAG, nativePayload(2, 16 * MIB));
        exchangeWithTheHealthy();
        assertThatThrownBy(() -> me.flush(MOMENT)).isInstanceOf(ToclTimeoutException.class);

        assertThatThrownBy(cluster.run(tocl::close)::await)
                .isInstanceOf(ToclException.class)
                .hasMessageContaining(Long.toHexString(frozen.process()));
    }

    @Test
    void itIsLostAfterTheTimeoutWhileHeartbeatsKeepTheIdleOthers() throws Exception {
        cluster.allowUndelivered();
        cluster.set("tocl.peer.timeout", "3s");
        freezeOneOfThree();
        Transfer<Void> send = me.sendAsync(frozen, TAG, nativePayload(1, 16 * MIB));

        assertThatThrownBy(() -> me.poll(frozen, TAG, PATIENCE))
                .isInstanceOf(PeerLostException.class)
                .hasMessageContaining("tocl.peer.timeout");
        assertThatThrownBy(() -> send.await(PATIENCE)).isInstanceOf(PeerLostException.class);
        assertThat(me.poll(healthy.getFirst().address(), TAG, Duration.ofMillis(500)))
                .isNull();
        exchangeWithTheHealthy();
        assertThat(counter(tocl, "peers.lost")).isEqualTo(1);
    }

    private void freezeOneOfThree() throws Exception {
        Child child = cluster.child(Route.OTHER_HOST, Echo.class).start("echo");
        tocl = cluster.join(Route.OTHER_HOST);
        me = tocl.enroll();
        healthy = cluster.mailboxes(Route.OTHER_HOST, 2);
        exchangeWithTheHealthy();
        frozen = tocl.lookup("echo", PATIENCE);
        Traffic.ping(me, frozen, SMALL, 1);
        child.freeze();
    }

    private void exchangeWithTheHealthy() throws InterruptedException {
        for (Mailbox peer : healthy) {
            Traffic.exchange(me, peer);
        }
    }
}
