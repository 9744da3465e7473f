package io.tocl.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tocl.Address;
import io.tocl.Change;
import io.tocl.Entry;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Watch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.curator.test.TestingZooKeeperServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Whole processes on two hosts, while their servers fail. The tests mostly wait, so they run side by side. */
@Execution(ExecutionMode.CONCURRENT)
class OutageTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration SESSION = Duration.ofSeconds(5);
    private static final Query ECHOES = Query.mailboxes().where("role", "echo");
    private static final String SECRET = "the secret of these tests";

    @TempDir
    Path folder;

    private final List<Tocl> members = new ArrayList<>();
    private final Set<String> shown = new HashSet<>();
    private Ensemble ensemble;
    private Tocl here;
    private Tocl there;
    private Mailbox alice;
    private Mailbox bob;

    @BeforeEach
    void joinTwoHosts() throws Exception {
        ensemble = new Ensemble(SESSION);
        here = join(SECRET);
        there = join(SECRET);
        alice = here.enroll("alice");
        bob = there.enroll("bob");
        assertThat(here.lookup("bob", PATIENCE)).isEqualTo(bob.address());
        exchange(0);
    }

    @AfterEach
    void endAll() throws IOException {
        members.forEach(Tocl::close);
        ensemble.close();
    }

    @Test
    void trafficAndEnrollingGoOnWhenTheLeaderStops() throws Exception {
        Watch watch = here.watch(Query.mailboxes());
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger rounds = new AtomicInteger();
        FutureTask<Void> traffic = new FutureTask<>(() -> {
            while (!stop.get()) {
                try (Mailbox brief = there.enroll("brief-" + rounds.get())) {
                    assertThat(here.lookup("brief-" + rounds.get(), PATIENCE)).isEqualTo(brief.address());
                }
                exchange(rounds.incrementAndGet());
            }
            return null;
        });
        Thread.ofPlatform().daemon().start(traffic);
        await().atMost(PATIENCE).until(() -> traffic.isDone() || rounds.get() > 10);

        ensemble.leader().kill();
        int before = rounds.get();
        await().atMost(PATIENCE).until(() -> traffic.isDone() || rounds.get() > before + 50);
        stop.set(true);

        traffic.get();
        there.enroll("last");
        assertReaches(watch, "alice", "bob", "last");
        assertThat(join(SECRET).lookup("alice", PATIENCE)).isEqualTo(alice.address());
    }

    @Test
    void trafficGoesOnWithoutAnyServerAndNamesComeBackByThemselves() throws Exception {
        Mailbox leaving = there.enroll("leaving");
        Watch watch = here.watch(Query.mailboxes());
        assertReaches(watch, "alice", "bob", "leaving");
        for (TestingZooKeeperServer server : ensemble.servers()) {
            server.kill();
        }

        // Longer than a session lasts.
        FutureTask<Address> lookup = new FutureTask<>(() -> here.lookup("leaving", Duration.ofSeconds(7)));
        Thread.ofVirtual().start(lookup);
        for (int round = 1; !lookup.isDone(); round++) {
            exchange(round);
        }
        assertThatThrownBy(lookup::get)
                .cause()
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessageContaining("no server");
        assertThat(here.lookup("bob", Duration.ZERO)).as("a cached name").isEqualTo(bob.address());
        leaving.close();
        for (TestingZooKeeperServer server : ensemble.servers()) {
            server.restart();
        }
        ensemble.leader();

        there.enroll("late");
        Tocl newcomer = join(SECRET);
        assertReaches(watch, "alice", "bob", "late");
        newcomer.enroll("leaving");
        assertThat(newcomer.lookup("alice", PATIENCE)).isEqualTo(alice.address());
        assertThat(newcomer.lookup("bob", PATIENCE)).isEqualTo(bob.address());
    }

    @Test
    void aPauseThatExpiresASessionLosesNoMessageAndTheNameComesBack() throws Exception {
        Watch watch = here.watch(ECHOES);
        Process child = Jvm.start(ensemble.options(folder, SECRET, "paused"), Echo.class);
        try {
            Entry echo = watch.poll(PATIENCE).entry();
            alice.send(echo.address(), 1, new byte[1]);
            alice.receive(echo.address(), 1).close();

            signal(child, "STOP");
            assertThat(watch.poll(PATIENCE)).isEqualTo(new Change(Change.Kind.LEFT, echo));
            assertThat(here.query(ECHOES)).isEmpty();
            alice.send(echo.address(), 2, new byte[1]);
            signal(child, "CONT");

            alice.receive(echo.address(), 2).close();
            assertThat(watch.poll(PATIENCE)).isEqualTo(new Change(Change.Kind.ARRIVED, echo));
            assertThat(there.lookup("echo", PATIENCE)).isEqualTo(echo.address());
        } finally {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void aProcessThatHasLeftIsLostToOneThatNeverMetIt() throws Exception {
        Mailbox stranger = join(SECRET).enroll();
        there.close();

        assertThatThrownBy(() -> stranger.send(bob.address(), 1, new byte[1])).isInstanceOf(PeerLostException.class);
    }

    @Test
    void aWrongOrMissingSecretIsRefused() {
        assertThatThrownBy(() -> join("the secret of another cluster"))
                .isInstanceOf(ToclException.class)
                .hasMessageContainingAll("denies access", "tocl.secret.file");
        assertThatThrownBy(() -> Tocl.join("test", Map.of("tocl.directory", ensemble.place("tocl"))))
                .isInstanceOf(ToclException.class)
                .hasMessageContaining("needs tocl.secret.file");
    }

    private Tocl join(String secret) throws IOException {
        members.add(Tocl.join("test", ensemble.settings(folder, secret, "host-" + members.size())));
        return members.getLast();
    }

    private static void signal(Process child, String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("kill", "-" + name, Long.toString(child.pid()))
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Reads the one watch of a test until it shows exactly these names. */
    private void assertReaches(Watch watch, String... names) throws InterruptedException {
        while (!shown.equals(Set.of(names))) {
            Change change = watch.poll(PATIENCE);
            assertThat(change).as("a change to " + shown).isNotNull();
            String name = change.entry().name();
            assertThat(change.kind() == Change.Kind.LEFT ? shown.remove(name) : shown.add(name))
                    .isTrue();
        }
    }

    private void exchange(int tag) throws InterruptedException {
        alice.send(bob.address(), tag, new byte[] {(byte) tag});
        try (Message message = bob.receive(alice.address(), Mailbox.ANY_TAG)) {
            assertThat(message.tag()).isEqualTo(tag);
            assertThat(message.toByteArray()).containsExactly((byte) tag);
        }
    }
}
