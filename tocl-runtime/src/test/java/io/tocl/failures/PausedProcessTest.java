package io.tocl.failures;

import static io.tocl.testing.Checks.assertRefused;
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
import io.tocl.testing.Task;
import io.tocl.testing.Traffic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A process that is stopped for a long time is not taken for dead. It mostly waits, so it may run beside others. */
@Execution(ExecutionMode.CONCURRENT)
class PausedProcessTest {
    private static final Duration PAUSE = Duration.ofSeconds(20);
    private static final int COUNT = 60;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void nothingIsLostOnThisHostOrAnother() throws Exception {
        Child far = cluster.child(Route.OTHER_HOST, Echo.class).start("far");
        Child near = cluster.child(Route.SAME_HOST, Echo.class).start("near");
        Tocl tocl = cluster.join(Route.SAME_HOST);
        // Within a host not even a short timeout counts.
        cluster.set("tocl.peer.timeout", "5s");
        Tocl impatient = cluster.join(Route.SAME_HOST);
        Address farEcho = greet(tocl, "far");
        Address nearEcho = greet(impatient, "near");
        List<Path> files = cluster.sharedFiles(nearEcho);

        far.freeze();
        near.freeze();
        stream(tocl, farEcho);
        Task<Void> echoes = stream(impatient, nearEcho);
        Thread.sleep(PAUSE.dividedBy(2));
        Tocl newcomer = cluster.join(Route.SAME_HOST); // a join cleans up after the dead
        Thread.sleep(PAUSE.dividedBy(2));
        assertRefused(() -> newcomer.enroll("near"), "near");
        echoes.assertWaits();
        assertThat(cluster.sharedFiles(nearEcho)).containsAll(files);
        far.thaw();
        near.thaw();

        cluster.awaitThreads();
        assertThat(counter(tocl, "peers.lost") + counter(impatient, "peers.lost"))
                .isZero();
    }

    private static Address greet(Tocl tocl, String name) throws InterruptedException {
        Address echo = tocl.lookup(name, PATIENCE);
        Traffic.ping(tocl.enroll(), echo, SMALL, 1);
        return echo;
    }

    private Task<Void> stream(Tocl tocl, Address echo) {
        Mailbox me = tocl.enroll();
        cluster.run(() -> Traffic.sendMixed(tocl, me, echo, COUNT));
        return cluster.run(() -> {
            me.probeAsync(echo, TAG).await();
            Traffic.receiveMixed(me, echo, COUNT);
        });
    }
}
