package io.tocl.failures;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Patterns in which everybody sends before anybody receives. */
class DeadlockTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void firstMessagesThatCrossArriveOnce(Route route) throws Exception {
        for (int round = 0; round < 8; round++) {
            List<Mailbox> pair = cluster.mailboxes(route, 2);
            sendRoundTheRing(pair, SMALL);
            assertEmpty(pair.getFirst(), pair.getLast());
            assertEmpty(pair.getLast(), pair.getFirst());
        }
    }

    @ParameterizedTest
    @EnumSource
    void twoSendEightMebibytesBeforeEitherReceives(Route route) throws Exception {
        sendRoundTheRing(cluster.mailboxes(route, 2), 8 * MIB);
    }

    @ParameterizedTest
    @EnumSource
    void soDoesARingOfFour(Route route) throws Exception {
        sendRoundTheRing(cluster.mailboxes(route, 4), 8 * MIB);
    }

    @ParameterizedTest
    @EnumSource
    void sixExchangeAllToAllUnderATightBudget(Route route) throws Exception {
        cluster.set("tocl.late.budget", "4MiB");
        cluster.set("tocl.mailbox.size", "64KiB");
        cluster.set("tocl.shm.size", "4MiB");
        List<Mailbox> six = cluster.mailboxes(route, 6);
        List<Address> all = six.stream().map(Mailbox::address).toList();
        six.forEach(me -> cluster.run(() -> Traffic.allToAll(me, all, 4 * MIB)));
        cluster.awaitThreads();
    }

    private void sendRoundTheRing(List<Mailbox> ring, int size) throws Exception {
        CyclicBarrier together = new CyclicBarrier(ring.size());
        for (int i = 0; i < ring.size(); i++) {
            Mailbox me = ring.get(i);
            Address next = ring.get((i + 1) % ring.size()).address();
            MemorySegment data = nativePayload(next.hashCode(), size);
            cluster.run(() -> {
                together.await();
                me.send(next, TAG, data);
                together.await();
                assertNext(me, me.address().hashCode(), size);
            });
        }
        cluster.awaitThreads();
    }
}
