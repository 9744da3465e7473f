package io.tocl.failures;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A pause that is longer than all of Aeron's own timeouts. It mostly waits, so it may run beside others. */
@Execution(ExecutionMode.CONCURRENT)
class PausedAeronTest {
    private static final Duration PAUSE = Duration.ofSeconds(20);
    private static final int COUNT = 60;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void nothingIsLost() throws Exception {
        cluster.set("tocl.rails", "aeron:127.0.0.1");
        Child child = cluster.child(Route.OTHER_HOST, Echo.class)
                .withFlags(AeronRailTest.FLAG)
                .start("echo");
        Tocl tocl = cluster.join(Route.OTHER_HOST);
        Address echo = tocl.lookup("echo", PATIENCE);
        Mailbox me = tocl.enroll();
        Traffic.ping(me, echo, SMALL, 1);

        child.freeze();
        cluster.run(() -> Traffic.sendMixed(tocl, me, echo, COUNT));
        cluster.run(() -> {
            me.probeAsync(echo, TAG).await();
            Traffic.receiveMixed(me, echo, COUNT);
        });
        Thread.sleep(PAUSE);
        child.thaw();

        cluster.awaitThreads();
        assertThat(counter(tocl, "peers.lost")).isZero();
        assertThat(child.errors()).isEmpty();
    }
}
