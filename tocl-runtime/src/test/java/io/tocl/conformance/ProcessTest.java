package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Traffic;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What only a JVM of its own can show: how a process starts, exits and dies. */
class ProcessTest {
    private static final int COUNT = 40;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Sends a mixed stream to the parent, and then ends as its argument says, never with a close. */
    public static final class Sender implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox me = tocl.enroll("child");
            Address parent = tocl.lookup("parent", PATIENCE);
            me.send(parent, TAG + 1, loanOf(tocl, 1, MIB));
            Traffic.sendMixed(tocl, me, parent, COUNT);
            if (arguments.contains("stay")) {
                me.flush(PATIENCE);
                Program.sayAndStay("flushed");
            }
        }
    }

    /** Closes one loan, and forgets another and a message. */
    public static final class Leaker implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            returnsItsLoan(tocl);
            forgetsItsLoan(tocl);
            forgetsItsMessage(tocl.enroll());
            tocl.close();
        }

        private static void returnsItsLoan(Tocl tocl) throws InterruptedException {
            tocl.borrow(KIB).close();
        }

        private static void forgetsItsLoan(Tocl tocl) throws InterruptedException {
            tocl.borrow(KIB);
        }

        private static void forgetsItsMessage(Mailbox me) throws InterruptedException {
            me.send(me.address(), TAG, number(1));
            me.receive(me.address(), TAG);
        }
    }

    /** Waits in a receive while another thread ends the JVM. */
    public static final class Waiter implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox me = tocl.enroll();
            CompletableFuture<Void> told = new CompletableFuture<>();
            Runtime.getRuntime().addShutdownHook(new Thread(told::join));
            Thread.ofPlatform().start(() -> System.exit(0));
            System.out.println(catchThrowable(() -> me.receive(Address.ANY, TAG)));
            System.out.println(catchThrowable(tocl::enroll));
            told.complete(null);
        }
    }

    @Test
    void callsThatTheExitEndsNameIt() throws Exception {
        Child child = cluster.child(Route.SAME_HOST, Waiter.class).start();
        child.awaitSuccess();
        assertThat(child.output())
                .filteredOn(line -> line.contains("is closed: the JVM is exiting"))
                .hasSize(2);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void aJvmWithNoFlagsThatExitsWithoutACloseLosesAndLeavesNothing(Route route) throws Exception {
        Mailbox parent = cluster.join(route).enroll("parent");
        cluster.child(route, Sender.class).withoutFlags().start().awaitSuccess();
        try (Message first = parent.receive(Address.ANY, TAG + 1)) {
            Address child = first.source();
            assertPayload(first.segment(), 1, MIB);
            Traffic.receiveMixed(parent, child, COUNT);
            assertThatThrownBy(() -> parent.receive(child, TAG)).isInstanceOf(PeerLostException.class);
            assertThat(cluster.sharedFiles(child)).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SAME_PROCESS")
    void whatAKilledProcessFlushedIsReceivedAndThenEveryCallThatNamesItThrows(Route route) throws Exception {
        cluster.allowUndelivered();
        cluster.set("tocl.peer.timeout", "600s");
        Tocl tocl = cluster.join(route);
        Mailbox parent = tocl.enroll("parent");
        Child victim = cluster.child(route, Sender.class).start("stay");
        victim.awaitLine("flushed");
        Address child = tocl.lookup("child", PATIENCE);
        Message held = parent.receive(child, TAG + 1);
        Transfer<Envelope> wildcard = parent.receiveIntoAsync(Address.ANY, 0, buffer(SMALL));
        Task<Void> blocked = cluster.run(() -> parent.receive(child, 0));
        List<Transfer<?>> open = List.of(
                parent.receiveIntoAsync(child, 0, buffer(SMALL)),
                parent.probeAsync(child, 0),
                parent.sendConfirmedAsync(child, 0, number(1)));

        victim.kill();

        assertLost(blocked::await);
        open.forEach(transfer -> assertLost(() -> transfer.await(PATIENCE)));
        Traffic.receiveMixed(parent, child, COUNT);
        assertLost(() -> parent.poll(child, ANY_TAG, PATIENCE));
        assertLost(() -> parent.receiveInto(child, TAG, buffer(SMALL)));
        assertLost(() -> parent.probe(child, TAG));
        assertLost(() -> parent.send(child, TAG, number(1)));
        assertLost(() -> parent.send(child, TAG, held));
        assertPayload(held.segment(), 1, MIB);
        assertThat(wildcard.isDone()).isFalse();
        assertThat(counter(tocl, "peers.lost")).isEqualTo(1);
        assertThat(tocl.enroll("child").address()).isNotEqualTo(child);
    }

    @Test
    void theDebugSettingTellsWhereLeakedLoansCameFrom() throws Exception {
        cluster.set("tocl.debug.loans", "on");
        Child child = cluster.child(Route.SAME_HOST, Leaker.class).start();
        child.awaitSuccess();
        assertThat(String.join("\n", child.errors()))
                .contains("forgetsItsLoan", "forgetsItsMessage")
                .doesNotContain("returnsItsLoan");
    }

    private static void assertLost(ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(PeerLostException.class);
    }
}
