package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.BYTES;
import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.rpc.Fixtures.HOLD;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls that end early: by their time, their caller, a close or a death. */
class CancellationTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private final Fixtures.Gate gate = new Fixtures.Gate();

    private RpcServer.Builder server(Route route) {
        return RpcServer.builder(cluster.join(route), "server")
                .handle(HOLD, gate)
                .handle(ECHO, text -> text);
    }

    private RpcClient client(Route route) throws InterruptedException {
        return RpcClient.connect(cluster.join(route), "server", PATIENCE);
    }

    @Test
    void aDeadlineReachesTheHandler() throws Exception {
        server(Route.OTHER_HOST)
                .handle(COUNT, _ -> Call.current().timeLeft().toString())
                .start();
        RpcClient client = client(Route.OTHER_HOST);

        assertThat(Duration.parse(client.call(COUNT, "", PATIENCE))).isBetween(PATIENCE.dividedBy(2), PATIENCE);
        assertThat(client.call(ECHO, "far", ChronoUnit.FOREVER.getDuration())).isEqualTo("far");
        assertThatThrownBy(() -> client.call(ECHO, "", Duration.ofSeconds(-1)))
                .isInstanceOf(ToclTimeoutException.class);
        assertThatThrownBy(() -> client.call(HOLD, "", Duration.ofMillis(500)))
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessageContainingAll("'hold'", "'server'", "500 ms");
        gate.awaitInterrupted();
    }

    @Test
    void virtualCallersOfASilentServerEachTimeOutWhenTheyShould() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        RpcClient client = RpcClient.connect(tocl, tocl.enroll().address());
        CompletableFuture<String> patient = client.callAsync(ECHO, "", PATIENCE.multipliedBy(2));

        for (int i = 0; i < 50; i++) {
            Duration timeout = Duration.ofMillis(300 - 6 * i);
            cluster.run(Threads.VIRTUAL, () -> {
                long startNs = System.nanoTime();
                assertThatThrownBy(() -> client.call(ECHO, "", timeout)).isInstanceOf(ToclTimeoutException.class);
                assertThat(System.nanoTime() - startNs).isGreaterThanOrEqualTo(timeout.toNanos());
            });
        }

        cluster.awaitThreads();
        assertThat(patient).isNotDone();
    }

    @Test
    void theServerEndsACallWhoseCallerDoesNotLook() throws Exception {
        server(Route.SAME_PROCESS)
                .handleStream(COUNT, (text, _) -> gate.handle(text))
                .start();

        try (ReplyStream<String> unread = client(Route.SAME_PROCESS).stream(COUNT, "", Duration.ofMillis(500))) {
            gate.awaitInterrupted();
            assertThatThrownBy(unread::next).isInstanceOf(ToclTimeoutException.class);
        }
    }

    @Test
    void aCancelAnInterruptAndAClientsCloseEachReachTheHandler() throws Exception {
        server(Route.SAME_HOST).start();
        RpcClient client = client(Route.SAME_HOST);

        CompletableFuture<String> future = client.callAsync(HOLD, "", PATIENCE.multipliedBy(2));
        gate.awaitEntered(1);
        future.cancel(false);
        gate.awaitInterrupted();

        Task<Void> caller = cluster.run(() -> client.call(HOLD, "", PATIENCE.multipliedBy(2)));
        gate.awaitEntered(1);
        caller.assertWaitsUntilInterrupted();
        gate.awaitInterrupted();
        assertThat(client.call(ECHO, "still", PATIENCE)).isEqualTo("still");

        future = client.callAsync(HOLD, "", PATIENCE.multipliedBy(2));
        gate.awaitEntered(1);
        client.close();
        gate.awaitInterrupted();
        assertThatThrownBy(future::get).hasCauseInstanceOf(ToclException.class);
        assertRefused(() -> client.call(ECHO, "", PATIENCE), "is closed");
    }

    @Test
    void handlersThatComputeOnEveryCarrierAreCancelledAllTheSame() throws Exception {
        int carriers = Runtime.getRuntime().availableProcessors();
        AtomicInteger computing = new AtomicInteger();
        server(Route.SAME_HOST)
                .handleStream(COUNT, (_, _) -> {
                    computing.incrementAndGet();
                    while (!Call.current().isCancelled()) {
                        Thread.onSpinWait();
                    }
                    computing.decrementAndGet();
                })
                .start();
        RpcClient client = client(Route.SAME_HOST);
        List<ReplyStream<String>> streams = Stream.generate(() -> client.stream(COUNT, "", PATIENCE.multipliedBy(2)))
                .limit(carriers)
                .toList();
        until("all compute", () -> computing.get() == carriers);

        streams.forEach(ReplyStream::close);

        until("all have stopped", () -> computing.get() == 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void aLateResultNeverAnswersAnotherCall(Route route) throws Exception {
        server(route).handle(BYTES, bytes -> bytes).start();
        RpcClient client = client(route);
        client.call(ECHO, "", PATIENCE);

        for (int caller = 0; caller < 4; caller++) {
            Random random = new Random(caller);
            cluster.run(caller < 2 ? Threads.PLATFORM : Threads.VIRTUAL, () -> {
                for (int i = 0; i < 100; i++) {
                    byte[] sent = payload(random.nextLong(), random.nextBoolean() ? 64 : 100_000);
                    boolean hasty = i % 4 != 0;
                    try {
                        Duration timeout = hasty ? Duration.ofNanos(1L << random.nextInt(12, 23)) : PATIENCE;
                        assertThat(Arrays.mismatch(client.call(BYTES, sent, timeout), sent))
                                .isEqualTo(-1);
                    } catch (ToclTimeoutException e) {
                        assertThat(hasty).as(e.getMessage()).isTrue();
                    }
                }
            });
        }
        cluster.awaitThreads();
        client.close();
    }

    @Test
    void aServersCloseFailsItsCallsAndFreesItsName() throws Exception {
        RpcServer server = server(Route.SAME_HOST).start();
        RpcClient client = client(Route.SAME_HOST);
        CompletableFuture<String> held = client.callAsync(HOLD, "", PATIENCE);
        gate.awaitEntered(1);

        server.close();

        gate.awaitInterrupted();
        assertThatThrownBy(held::get).hasCauseInstanceOf(PeerLostException.class);
        assertThatThrownBy(() -> client.call(ECHO, "", PATIENCE)).isInstanceOf(PeerLostException.class);
        client.close();
        server(Route.SAME_HOST).start();
        assertThat(client(Route.SAME_HOST).call(ECHO, "new", PATIENCE)).isEqualTo("new");
    }

    @Test
    void aShutDownRefusesNewCallsAndLetsRunningOnesEnd() throws Exception {
        RpcServer server = server(Route.SAME_HOST).start();
        RpcClient client = client(Route.SAME_HOST);
        CompletableFuture<String> held = client.callAsync(HOLD, "done", PATIENCE);
        gate.awaitEntered(1);

        Task<Void> closing = cluster.run(() -> server.shutdown(PATIENCE));
        until(
                "calls are refused",
                () -> catchThrowable(() -> client.call(ECHO, "", PATIENCE)) instanceof CallRefusedException);
        gate.open();

        assertThat(held.join()).isEqualTo("done");
        closing.await();
    }

    @Test
    void aShutDownWaitsForAnInPlaceHandlerAndRefusesTheCallsBehindIt() throws Exception {
        RpcServer server = server(Route.SAME_PROCESS).handleInPlace(COUNT, gate).start();
        RpcClient client = client(Route.SAME_PROCESS);
        CompletableFuture<String> held = client.callAsync(COUNT, "done", PATIENCE);
        gate.awaitEntered(1);
        CompletableFuture<String> behind = client.callAsync(ECHO, "", PATIENCE);

        CompletableFuture<Thread> closing = new CompletableFuture<>();
        cluster.run(() -> {
            closing.complete(Thread.currentThread());
            server.shutdown(PATIENCE);
        });
        until("the shut-down waits on the handler", () -> LockSupport.getBlocker(closing.join()) != null);
        gate.open();

        assertThat(held.join()).isEqualTo("done");
        assertThatThrownBy(behind::get).hasCauseInstanceOf(CallRefusedException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void aStoppedProcessCostsATimeoutAndADeadOneEndsTheCallsBothWays(Route route) throws Exception {
        Child child = cluster.child(route, Fixtures.Worker.class).start("server");
        Tocl tocl = cluster.join(route);
        RpcServer.builder(tocl, "server").handle(HOLD, gate).start();
        gate.awaitEntered(1);
        RpcClient client = RpcClient.connect(tocl, "child", PATIENCE);
        CompletableFuture<String> held = client.callAsync(HOLD, "", PATIENCE.multipliedBy(2));
        child.awaitLine("holding");

        child.freeze();
        assertThatThrownBy(() -> client.call(BYTES, payload(1, MIB), MOMENT)).isInstanceOf(ToclTimeoutException.class);
        child.kill();

        assertThatThrownBy(held::get)
                .hasCauseInstanceOf(PeerLostException.class)
                .hasMessageContaining("'child'");
        gate.awaitInterrupted();
        assertThatThrownBy(() -> client.call(ECHO, "", PATIENCE)).isInstanceOf(PeerLostException.class);
        client.close();
    }
}
