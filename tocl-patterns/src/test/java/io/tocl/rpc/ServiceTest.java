package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.rpc.Fixtures.HOLD;
import static io.tocl.rpc.Fixtures.LOANS;
import static io.tocl.rpc.Fixtures.WORKER;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Entry;
import io.tocl.Loan;
import io.tocl.PeerLostException;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls to any one, or all, of the servers that match a query. */
class ServiceTest {
    private static final Query WORKERS = Query.mailboxes().where("role", "worker");

    @RegisterExtension
    final Cluster cluster = new Cluster();

    private final Fixtures.Gate gate = new Fixtures.Gate();

    private RpcServer.Builder worker(String name) {
        return RpcServer.builder(cluster.join(Route.SAME_HOST), name)
                .attributes(WORKER)
                .handle(ECHO, _ -> name)
                .handleStream(COUNT, (_, replies) -> replies.send(name));
    }

    private RpcService service(int servers) throws InterruptedException {
        RpcService service = RpcService.open(cluster.join(Route.SAME_HOST), WORKERS);
        service.awaitServers(servers, PATIENCE);
        return service;
    }

    private static List<String> answerers(RpcService service, int calls) throws InterruptedException {
        List<String> names = new ArrayList<>();
        while (names.size() < calls) {
            names.add(service.call(ECHO, "", PATIENCE));
        }
        return names;
    }

    @Test
    void callsWaitForAServerAndFollowArrivalsAndDeaths() throws Exception {
        worker("idler").attributes(Map.of("role", "idler")).start();
        try (RpcService service = service(0)) {
            assertThatThrownBy(() -> service.call(ECHO, "", MOMENT))
                    .isInstanceOf(ToclTimeoutException.class)
                    .hasMessageContainingAll("no living server", "role=worker");
            assertThatThrownBy(() -> service.awaitServers(1, MOMENT)).hasMessageContaining("only 0 of 1");
            CompletableFuture<String> early = service.callAsync(ECHO, "", PATIENCE);
            Child child = cluster.child(Route.SAME_HOST, Fixtures.Worker.class).start();
            assertThat(early.join()).isEqualTo("child");
            CompletableFuture<String> held = service.callAsync(HOLD, "", PATIENCE);
            child.awaitLine("holding");

            worker("heir").handle(HOLD, _ -> "ran twice").start();
            assertThat(service.awaitServers(2, PATIENCE))
                    .extracting(Entry::name)
                    .containsExactly("child", "heir");
            child.kill();

            assertThatThrownBy(held::get).hasCauseInstanceOf(PeerLostException.class);
            assertThat(answerers(service, 30)).containsOnly("heir");
            until("the dead one has left", () -> service.servers().size() == 1);
        }
    }

    @Test
    void idleServersShareTheCallsAndOneThatIsBusyWithOursGetsNone() throws Exception {
        worker("a").handle(HOLD, gate).start();
        worker("b").start();
        try (RpcService service = service(2)) {
            assertThat(answerers(service, 64)).contains("a", "b");
            CompletableFuture<String> held = service.callAsync(HOLD, "held", PATIENCE); // b refuses it
            gate.awaitEntered(1);

            assertThat(answerers(service, 30)).containsOnly("b");
            gate.open();
            assertThat(held.join()).isEqualTo("held");
        }
    }

    @Test
    void aServerThatIsBusyWithOthersCallsIsAvoidedOnceItHasSaidSo() throws Exception {
        RpcServer busy = worker("a").handle(HOLD, gate).start();
        worker("b").start();
        try (RpcService service = service(2);
                RpcClient other = RpcClient.connect(cluster.join(Route.SAME_HOST), busy.address())) {
            var _ = other.callAsync(HOLD, "", PATIENCE);
            gate.awaitEntered(1);

            assertThat(answerers(service, 200)).filteredOn("a"::equals).hasSizeLessThan(40);
        }
    }

    @Test
    void aRefusedCallOrStreamGoesElsewhereUntilAllHaveRefused() throws Exception {
        RpcServer.builder(cluster.join(Route.SAME_HOST), "unable")
                .attributes(WORKER)
                .handle(HOLD, gate)
                .start();
        worker("able").start();
        try (RpcService service = service(2)) {
            assertThat(answerers(service, 30)).containsOnly("able");
            for (int i = 0; i < 30; i++) {
                try (ReplyStream<String> stream = service.stream(COUNT, "", PATIENCE)) {
                    assertThat(stream.next()).isEqualTo("able");
                    assertThat(stream.next()).isNull();
                }
            }
            assertThatThrownBy(() -> service.call(Fixtures.BYTES, new byte[0], PATIENCE))
                    .isInstanceOf(CallRefusedException.class);
        }
    }

    @Test
    void aServerThatShutsDownLeavesAndStillAnswersItsLastCall() throws Exception {
        RpcServer server = worker("a").handle(HOLD, gate).start();
        try (RpcService service = service(1)) {
            CompletableFuture<String> held = service.callAsync(HOLD, "last", PATIENCE);
            gate.awaitEntered(1);
            cluster.run(() -> server.shutdown(PATIENCE));
            until("it has left", () -> service.servers().isEmpty());

            gate.open();

            assertThat(held.join()).isEqualTo("last");
            cluster.awaitThreads();
        }
    }

    @Test
    void aServerThatLeavesBetweenTheChoiceAndTheCallIsReportedAsLost() throws Exception {
        RpcServer server = worker("leaver").start();
        Lines lines = Lines.open(cluster.join(Route.SAME_HOST), server.address(), "leaver");

        lines.closeWhenIdle();

        assertThatThrownBy(lines::acquire)
                .isInstanceOf(PeerLostException.class)
                .hasMessage("server 'leaver' has left or died");
    }

    @Test
    void aCallToAllGathersTheAnswersAndNamesTheMissing() throws Exception {
        worker("quick").handle(HOLD, text -> text + "!").start();
        worker("slow").handle(HOLD, gate).start();
        worker("broken")
                .handle(HOLD, _ -> {
                    throw new IllegalStateException("no index");
                })
                .start();
        try (RpcService service = service(3)) {
            assertThat(service.callAll(ECHO, "x".repeat(100_000), PATIENCE))
                    .isEqualTo(new Answers<>(Map.of("quick", "quick", "slow", "slow", "broken", "broken"), Map.of()));

            Answers<String> all = service.callAll(HOLD, "hi", Duration.ofSeconds(1));
            Answers<String> some = service.callAll(Set.of("quick", "dead"), HOLD, "hi", PATIENCE);

            assertThat(all.results()).isEqualTo(Map.of("quick", "hi!")).isEqualTo(some.results());
            assertThat(all.missing()).containsOnlyKeys("slow", "broken");
            assertThat(all.missing().get("slow")).isInstanceOf(ToclTimeoutException.class);
            assertThat(all.missing().get("broken")).hasMessageContaining("no index");
            assertThat(some.missing()).containsOnlyKeys("dead");
            gate.awaitInterrupted();
        }
    }

    @Test
    void misuseIsRefusedAndACloseEndsTheWaitForAServer() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        RpcService service = RpcService.open(tocl, WORKERS);
        CompletableFuture<String> waiting = service.callAsync(ECHO, "", PATIENCE.multipliedBy(2));

        assertRefused(() -> RpcService.open(tocl, Query.hosts()), "Query.mailboxes()");
        try (Loan loan = tocl.borrow(8)) {
            assertRefused(() -> service.callAll(LOANS, loan, PATIENCE), "one server only");
        }
        service.close();

        assertThatThrownBy(waiting::get).hasCauseInstanceOf(ToclException.class).hasMessageContaining("is closed");
        assertRefused(service::servers, "is closed");
    }
}
