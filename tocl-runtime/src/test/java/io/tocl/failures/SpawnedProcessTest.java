package io.tocl.failures;

import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.EntryPoint;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Query;
import io.tocl.Spawned;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** JVMs that a spawn starts, and the ways in which they end. */
class SpawnedProcessTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Answers with its argument and a property, and then does as it is told. */
    public static final class Obedient implements EntryPoint {
        @Override
        public void run(Tocl tocl, Mailbox me, Address parent, byte[] argument) throws InterruptedException {
            me.send(parent, TAG, (new String(argument, UTF_8) + System.getProperty("mood", "")).getBytes(UTF_8));
            try (Message order = me.receive(parent, TAG)) {
                if (order.segment().byteSize() > 0) {
                    throw new IllegalStateException("as told");
                }
            }
        }
    }

    /** Offers a process, and waits to be killed. */
    public static final class Host implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            tocl.offerProcess("child", Obedient.class);
            tocl.enroll("host");
            Program.sayAndStay("offered");
        }
    }

    @Test
    void aChildHasItsOwnJvmWithItsOptionsAndEndsWithItsEntryPoint() throws Exception {
        Tocl tocl = cluster.join(Route.OTHER_HOST);
        Mailbox me = tocl.enroll();
        Tocl host = cluster.join(Route.OTHER_HOST);
        host.offerProcess("child", Obedient.class, "-Dmood= $(glad)", "-Dtocl.process.attributes=role=child");

        Spawned child = me.spawn(host.address(), "child", "größer".getBytes(UTF_8), PATIENCE);

        try (Message hello = me.receive(child.address(), TAG)) {
            assertThat(new String(hello.toByteArray(), UTF_8)).isEqualTo("größer $(glad)");
        }
        Entry entry = tocl.query(Query.processes().childrenOf(me.address())).getFirst();
        assertThat(entry.address().host()).isEqualTo(host.address().host());
        assertThat(entry.attributes()).isEqualTo(Map.of("role", "child"));
        ProcessHandle jvm = jvmOf(tocl, me);
        assertThat(jvm).isNotEqualTo(ProcessHandle.current());
        me.send(child.address(), TAG, new byte[0]);
        child.end().await(PATIENCE);
        until("the JVM ends", () -> !jvm.isAlive());
    }

    @Test
    void aChildsFailureAndItsDeathReachTheParent() throws Exception {
        cluster.allowUndelivered();
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox me = tocl.enroll();
        tocl.offerProcess("child", Obedient.class);

        Spawned killed = me.spawn(tocl.address(), "child", new byte[0], PATIENCE);
        jvmOf(tocl, me).destroyForcibly();
        assertThatThrownBy(() -> killed.end().await(PATIENCE)).isInstanceOf(PeerLostException.class);

        Spawned failing = me.spawn(tocl.address(), "child", new byte[0], PATIENCE);
        me.send(failing.address(), TAG, new byte[1]);
        assertThatThrownBy(() -> failing.end().await(PATIENCE))
                .hasMessageContaining("IllegalStateException: as told")
                .cause()
                .hasMessageContaining("Obedient.run");
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void aKilledHostIsNoticedAndLeavesNoOrphan(Route route) throws Exception {
        Child host = cluster.child(route, Host.class).start();
        Tocl tocl = cluster.join(route);
        Mailbox me = tocl.enroll();
        Address named = tocl.lookup("host", PATIENCE);
        Spawned child = me.spawn(named, "child", new byte[0], PATIENCE);
        ProcessHandle jvm = jvmOf(tocl, me);
        List<Transfer<Void>> notices = List.of(
                tocl.whenGone(named),
                tocl.whenGone(new Address(named.host(), named.process(), 0)),
                tocl.whenGone(child.address()));
        assertThat(notices).noneMatch(Transfer::isDone);

        host.kill();

        for (Transfer<Void> notice : notices) {
            notice.await(PATIENCE);
        }
        // An orphan that has ended stays a zombie until it is reaped, and a zombie has no command.
        until("the JVM ends", () -> jvm.info().command().isEmpty());
        cluster.join(route); // which clears what the killed one left
    }

    @Test
    void aJvmThatCannotStartIsReported() {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        tocl.offerProcess("child", Obedient.class, "-Dtocl.wait=sideways");
        assertThatThrownBy(() -> tocl.enroll().spawn(tocl.address(), "child", new byte[0], PATIENCE))
                .hasMessageContaining("its JVM ended with code 1");
    }

    @Test
    void aClassThatANewJvmCannotMakeIsRefusedAtOnce() {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        EntryPoint lambda = (_, _, _, _) -> {};
        assertThatThrownBy(() -> tocl.offerProcess("a", lambda.getClass()))
                .hasMessageContaining("not on the class path");
        assertThatThrownBy(() -> tocl.offerProcess("b", EntryPoint.class)).hasMessageContaining("public constructor");
    }

    private static ProcessHandle jvmOf(Tocl tocl, Mailbox parent) throws InterruptedException {
        Entry child = tocl.query(Query.processes().childrenOf(parent.address())).getFirst();
        return ProcessHandle.of(Long.parseLong(child.name())).orElseThrow();
    }
}
