package io.tocl.conformance;

import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Query;
import io.tocl.Spawned;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Threads that one process starts in another. */
class SpawnTest extends OnEveryRoute {
    private static final byte[] NOTHING = new byte[0];

    @Test
    void aChildGetsItsArgumentAndItsMailboxClosesWhenItEnds() throws Exception {
        there.offer("echo", (_, me, parent, argument) -> {
            me.receive(Address.ANY, Mailbox.ANY_TAG).close();
            me.send(parent, TAG, argument);
        });
        Spawned child = sender.spawn(there.address(), "echo", payload(1, MIB), PATIENCE);

        assertThat(child.address().process()).isEqualTo(to.process());
        until(
                "the directory lists the child",
                () -> here.query(Query.mailboxes().childrenOf(from)).stream()
                        .map(Entry::address)
                        .toList()
                        .equals(List.of(child.address())));
        assertThat(child.end().isDone()).isFalse();
        sender.send(child.address(), TAG, NOTHING);
        try (Message answer = sender.receive(Address.ANY, Mailbox.ANY_TAG)) {
            assertThat(answer.source()).isEqualTo(child.address());
            assertThat(answer.toByteArray()).isEqualTo(payload(1, MIB));
        }
        child.end().await(PATIENCE);
        here.whenGone(child.address()).await(PATIENCE);
        assertThat(sender.probe(Address.ANY, Mailbox.ANY_TAG)).isNull();
        assertThat(there.query(Query.mailboxes())).isEmpty();
    }

    @Test
    void aChildsFailureReachesItsParent() throws Exception {
        there.offer("fail", (_, _, _, _) -> {
            throw new IOException("no disk\n" + "é".repeat(100_000));
        });
        Spawned child = sender.spawn(to, "fail", NOTHING, PATIENCE);

        assertThatThrownBy(() -> child.end().await(PATIENCE))
                .isExactlyInstanceOf(ToclException.class)
                .hasMessageContainingAll("'fail'", "java.io.IOException: no disk")
                .hasMessageNotContaining("\n");
    }

    @Test
    void onlyWhatIsOfferedStarts() {
        there.offer("other", (_, _, _, _) -> {});
        until("the refusal names the offers", () -> {
            try {
                sender.spawn(to, "java.lang.Thread", NOTHING, MOMENT);
                throw new AssertionError("it has started");
            } catch (ToclTimeoutException e) {
                return e.getMessage().contains("it offers only 'other'");
            }
        });
    }

    @Test
    void aSpawnWaitsForTheOffer() throws Exception {
        Task<Spawned> spawn = cluster.call(Threads.VIRTUAL, () -> sender.spawn(to, "late", NOTHING, PATIENCE));
        spawn.assertWaits();
        there.offer("late", (_, _, _, _) -> {});
        assertThat(spawn.await().end().await(PATIENCE)).isNull();
    }

    @Test
    void exactlyTheSpawnsThatReturnRun() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        there.offer("count", (_, _, _, _) -> runs.incrementAndGet());
        List<Spawned> children = new ArrayList<>(List.of(sender.spawn(to, "count", NOTHING, PATIENCE)));
        for (int i = 0; i < 100; i++) {
            try {
                children.add(sender.spawn(to, "count", NOTHING, Duration.ofNanos(i * 20_000L)));
            } catch (ToclTimeoutException tooShort) {
                // Then it must not run.
            }
        }
        children.add(sender.spawn(to, "count", NOTHING, PATIENCE));
        for (Spawned child : children) {
            child.end().await(PATIENCE);
        }
        long users = route == Route.SAME_PROCESS ? 2 : 1;
        until("no child is left", () -> there.counters().get("mailboxes.open") == users);
        assertThat(runs).hasValue(children.size());
    }

    @Test
    void aProcessThatClosesInterruptsItsChildren() throws Exception {
        there.offer("wait", (_, me, _, _) -> me.receive(Address.ANY, TAG).close());
        Spawned child = sender.spawn(to, "wait", NOTHING, PATIENCE);
        there.close();
        assertThatThrownBy(() -> child.end().await(PATIENCE))
                .isInstanceOf(ToclException.class)
                .isNotInstanceOf(ToclTimeoutException.class);
    }

    @Test
    void badCallsAreRefused() {
        there.offer("twice", (_, _, _, _) -> {});
        assertThatThrownBy(() -> there.offer("twice", (_, _, _, _) -> {})).hasMessageContaining("already offers");
        assertThatThrownBy(() -> there.offer("", (_, _, _, _) -> {})).hasMessageContaining("1 to 256 characters");
        assertThatThrownBy(() -> sender.spawn(Address.ANY, "twice", NOTHING, PATIENCE))
                .hasMessageContaining("address of a process");
        assertThatThrownBy(() -> sender.spawn(to, "twice", new byte[MIB + 1], PATIENCE))
                .hasMessageContaining("at most 1048576");
    }
}
