package io.tocl.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.curator.test.TestingZooKeeperServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole processes on two hosts, while their servers fail. */
class OutageTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String SECRET = "the secret of these tests";

    @TempDir
    Path folder;

    private final List<Tocl> members = new ArrayList<>();
    private Ensemble ensemble;
    private Tocl here;
    private Tocl there;
    private Mailbox alice;
    private Mailbox bob;

    @BeforeEach
    void joinTwoHosts() throws Exception {
        ensemble = new Ensemble();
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
        assertThat(join(SECRET).lookup("alice", PATIENCE)).isEqualTo(alice.address());
    }

    @Test
    void trafficGoesOnWithoutAnyServerAndNamesComeBackByThemselves() throws Exception {
        Mailbox leaving = there.enroll("leaving");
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
        newcomer.enroll("leaving");
        assertThat(newcomer.lookup("alice", PATIENCE)).isEqualTo(alice.address());
        assertThat(newcomer.lookup("bob", PATIENCE)).isEqualTo(bob.address());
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
        members.add(Tocl.join(
                "test",
                Map.of(
                        "tocl.directory",
                        ensemble.place("tocl"),
                        "tocl.secret.file",
                        Files.writeString(folder.resolve("secret"), secret).toString(),
                        "tocl.host",
                        "host-" + members.size(),
                        "tocl.peer.timeout",
                        "5s")));
        return members.getLast();
    }

    private void exchange(int tag) throws InterruptedException {
        alice.send(bob.address(), tag, new byte[] {(byte) tag});
        try (Message message = bob.receive(alice.address(), Mailbox.ANY_TAG)) {
            assertThat(message.tag()).isEqualTo(tag);
            assertThat(message.toByteArray()).containsExactly((byte) tag);
        }
    }
}
