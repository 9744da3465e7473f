package io.tocl.failures;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.number;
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
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A process is killed at seeded moments. Survivors go on, and its memory and its name are reclaimed. */
class KilledProcessTest {
    private static final int ROUNDS = 2;
    private static final String BUSY = "busy";

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** What the victim is doing when it is killed. */
    enum Work {
        SENDING,
        RECEIVING,
        FORWARDING
    }

    /** Does its work without end, with the mailboxes "first" and "second". */
    public static final class Worker implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox me = tocl.enroll("victim");
            Address first = tocl.lookup("first", PATIENCE);
            Address second = tocl.lookup("second", PATIENCE);
            me.sendConfirmed(first, TAG + 1, number(0));
            switch (Work.valueOf(arguments.getFirst())) {
                case SENDING -> Traffic.sendMixed(tocl, me, second, Long.MAX_VALUE);
                case RECEIVING -> Traffic.receiveMixed(me, first, Long.MAX_VALUE);
                case FORWARDING -> {
                    while (true) {
                        me.send(second, TAG, me.receive(first, TAG));
                    }
                }
            }
        }
    }

    /** Joins, talks and leaves without end, so that most of its time goes to starting and cleaning up. */
    public static final class Restarter implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            for (Tocl life = tocl; ; life = Tocl.join(Cluster.NAME)) {
                Mailbox me = life.enroll("victim");
                me.send(life.lookup("first", PATIENCE), TAG + 1, loanOf(life, 1, 64 * KIB));
                life.close();
                System.out.println(BUSY);
            }
        }
    }

    /** Sends three messages, of which the second stays with it, and then one from another mailbox. */
    public static final class Hoarder implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox me = tocl.enroll("victim");
            Address first = tocl.lookup("first", PATIENCE);
            me.send(first, 1, number(1));
            var _ = me.sendAsync(first, 2, MemorySegment.ofArray(new byte[4096 * KIB]));
            me.send(first, 3, number(3));
            tocl.enroll().send(first, 4, number(4));
            me.receive(first, TAG).close();
        }
    }

    @ParameterizedTest
    @CsvSource({"SAME_HOST", "OTHER_HOST"})
    void noReceiveGetsPastAMessageThatDiedWithIt(Route route) throws Exception {
        cluster.set("tocl.late.budget", "0");
        Tocl tocl = cluster.join(route);
        Mailbox first = tocl.enroll("first");
        Child child = cluster.child(route, Hoarder.class).start();
        Address victim = first.probeAsync(Address.ANY, 3).await(PATIENCE).source();
        first.probeAsync(Address.ANY, 4).await(PATIENCE);
        child.kill();
        tocl.whenGone(victim).await(PATIENCE);

        assertThat(first.receiveInto(victim, Mailbox.ANY_TAG, number(0)).tag()).isEqualTo(1);
        assertThatThrownBy(() -> first.receive(victim, Mailbox.ANY_TAG)).isInstanceOf(PeerLostException.class);
        assertThat(first.receiveInto(Address.ANY, Mailbox.ANY_TAG, number(0)).tag())
                .isEqualTo(4);
        assertThat(tocl.counters()).containsEntry("mailboxes.queued.bytes", 0L);
    }

    @ParameterizedTest
    @CsvSource({
        "SAME_HOST, SENDING, 1",
        "SAME_HOST, RECEIVING, 2",
        "SAME_HOST, FORWARDING, 3",
        "SAME_HOST_PORTABLE, FORWARDING, 4",
        "OTHER_HOST, FORWARDING, 5"
    })
    void whileItMovesMessages(Route route, Work work, long seed) throws Exception {
        cluster.allowUndelivered();
        cluster.set("tocl.shm.size", "16MiB");
        Tocl one = cluster.join(route);
        Tocl two = cluster.join(route);
        Mailbox first = one.enroll("first");
        Mailbox second = two.enroll("second");
        Random random = new Random(seed);
        for (int round = 0; round < ROUNDS; round++) {
            Child child = cluster.child(route, Worker.class).start(work);
            Address victim = first.receiveIntoAsync(Address.ANY, TAG + 1, number(0))
                    .await(PATIENCE)
                    .source();
            List<Task<Void>> partners = new ArrayList<>();
            if (work != Work.SENDING) {
                partners.add(cluster.run(() -> Traffic.sendMixed(one, first, victim, Long.MAX_VALUE)));
            }
            partners.add(cluster.run(() -> Traffic.receiveMixed(second, victim, Long.MAX_VALUE)));
            killWithin(child, random, 300);

            for (Task<Void> partner : partners) {
                assertThatThrownBy(partner::await).isInstanceOf(PeerLostException.class);
            }
            Traffic.exchange(first, second);
            if (!route.crossesHosts()) {
                until("its files are gone", () -> cluster.sharedFiles(victim).isEmpty());
            }
            until(
                    "the survivors' buffers are free",
                    () -> counter(one, "shm.lent.bytes") + counter(two, "shm.lent.bytes") == 0);
        }
    }

    @ParameterizedTest
    @CsvSource({Program.STARTING + ", 250, 6", BUSY + ", 50, 7"})
    void whileItStartsOrCleansUp(String line, int windowMs, long seed) throws Exception {
        Tocl survivor = cluster.join(Route.SAME_HOST);
        Mailbox first = survivor.enroll("first");
        Random random = new Random(seed);
        for (int round = 0; round < 2 * ROUNDS; round++) {
            Child child = cluster.child(Route.SAME_HOST, Restarter.class).start();
            child.awaitLine(line);
            killWithin(child, random, windowMs);
            assertThat(child.errors()).noneMatch(error -> error.contains("Exception"));
        }

        Mailbox successor = cluster.join(Route.SAME_HOST).enroll("victim");
        Traffic.exchange(first, successor);
        first.drain((source, tag, data) -> assertPayload(data, 1, 64 * KIB), Integer.MAX_VALUE);
        until(
                "only the living have files",
                () -> cluster.sharedFiles().size()
                        == cluster.sharedFiles(first.address()).size()
                                + cluster.sharedFiles(successor.address()).size());
    }

    private static void killWithin(Child child, Random random, int windowMs) throws InterruptedException {
        Thread.sleep(Duration.ofNanos(random.nextLong(windowMs * 1_000_000L)));
        child.kill();
    }
}
