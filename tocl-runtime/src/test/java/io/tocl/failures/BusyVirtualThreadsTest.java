package io.tocl.failures;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Virtual threads that send or look for messages without a pause. */
class BusyVirtualThreadsTest {
    /** These fill the ring, but not what waits behind it. */
    private static final int BURST = 4000;

    private static final int FLOOD = 40_000;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Checks a flood of messages of mixed sizes from the parent. */
    public static final class Reader implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox mailbox = tocl.enroll("reader");
            Traffic.echo(mailbox, 1);
            for (int i = 0; i < FLOOD; i++) {
                assertNext(mailbox, i, sizeOf(i));
            }
            tocl.close();
        }
    }

    /** Has one virtual thread wait for each message while a second looks without a pause for the last. */
    public static final class Lookers implements Program {
        static final int ROUNDS = 200;

        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox waiter = tocl.enroll("waiter");
            Mailbox looker = tocl.enroll("looker");
            Task<Void> waiting = new Task<>(Threads.VIRTUAL, () -> {
                Traffic.echo(waiter, ROUNDS);
                return null;
            });
            Task<Void> looking = new Task<>(Threads.VIRTUAL, () -> {
                while (looker.probe(Address.ANY, TAG) == null) {
                    Thread.onSpinWait();
                }
                return null;
            });
            waiting.await();
            looking.await();
            tocl.close();
        }
    }

    @Test
    void aFloodThatFindsTheRingFullArrivesInOrderAfterItsSenderHasLeft() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox sender = tocl.enroll();
        Child child = cluster.child(Route.SAME_HOST, Reader.class).start();
        Address reader = tocl.lookup("reader", PATIENCE);
        sender.send(reader, TAG, payload(0, SMALL));
        assertNext(sender, 0, SMALL);

        child.freeze();
        AtomicInteger sent = new AtomicInteger();
        Task<Void> flood = cluster.run(Threads.VIRTUAL, () -> {
            for (int i = 0; i < FLOOD; i = sent.incrementAndGet()) {
                sender.send(reader, TAG, payload(i, sizeOf(i)));
            }
            tocl.close();
        });
        until("the burst is sent", () -> sent.get() >= BURST);
        flood.assertWaits();
        child.thaw();

        flood.await();
        child.awaitSuccess();
    }

    @Test
    void oneThatOnlyLooksLeavesTheOneCarrierToOneThatWaits() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox parent = tocl.enroll();
        Child child = cluster.child(Route.SAME_HOST, Lookers.class)
                .withFlags("-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1")
                .start();
        Address waiter = tocl.lookup("waiter", PATIENCE);

        for (int i = 0; i < Lookers.ROUNDS; i++) {
            parent.send(waiter, TAG, payload(i, SMALL));
            assertNext(parent, i, SMALL);
        }
        parent.send(tocl.lookup("looker", PATIENCE), TAG, payload(0, SMALL));
        child.awaitSuccess();
    }

    private static int sizeOf(int index) {
        return index > BURST && index % 997 == 0 ? 5000 : index % 200;
    }
}
