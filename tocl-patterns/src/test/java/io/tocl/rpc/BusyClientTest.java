package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.BYTES;
import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.rpc.Fixtures.HOLD;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.time.Duration;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls of virtual threads while many are open, which travel in bundles. */
class BusyClientTest {
    private static final Duration LONG = PATIENCE.multipliedBy(2);

    @RegisterExtension
    final Cluster cluster = new Cluster();

    private final Fixtures.Gate gate = new Fixtures.Gate();

    private RpcServer.Builder server(Route route) {
        return RpcServer.builder(cluster.join(route), "server")
                .handle(HOLD, gate)
                .handle(BYTES, _ -> new Fixtures.Gate().handle("").getBytes(UTF_8));
    }

    /** Returns a client with enough calls that never end. */
    private RpcClient busyClient(Route route) throws InterruptedException {
        RpcClient client = RpcClient.connect(cluster.join(route), "server", PATIENCE);
        for (int i = 0; i < Lines.MIN_BUSY_CALLS; i++) {
            var _ = client.callAsync(BYTES, new byte[0], LONG);
        }
        return client;
    }

    private CompletableFuture<String> hold(RpcClient client) throws Exception {
        CompletableFuture<String> held = cluster.call(Threads.VIRTUAL, () -> client.callAsync(HOLD, "held", LONG))
                .await();
        gate.awaitEntered(1);
        return held;
    }

    @Test
    void theyDoTravelInBundlesAndTimeOutAtASilentServer() throws Exception {
        Mailbox silent = cluster.join(Route.SAME_PROCESS).enroll("server");
        RpcClient client = busyClient(Route.SAME_PROCESS);

        Task<Void> caller = cluster.run(Threads.VIRTUAL, () -> client.call(ECHO, "", Duration.ofMillis(1)));

        assertThatThrownBy(caller::await).isInstanceOf(ToclTimeoutException.class);
        try (Message bundle = silent.poll(Address.ANY, Frames.tag(Frames.BUNDLE, 0), PATIENCE)) {
            assertThat(bundle).isNotNull();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void eachGetsItsOwnOutcomeWhateverItsLengthAndRunsOnce(Route route) throws Exception {
        Set<String> ran = ConcurrentHashMap.newKeySet();
        Handler<String, String> repeat =
                text -> ran.add(text) ? text.repeat(Integer.parseInt(text.split(" ", -1)[0])) : "twice";
        server(route).handle(ECHO, repeat).handleInPlace(COUNT, repeat).start();
        try (RpcClient client = busyClient(route)) {
            for (int caller = 0; caller < 200; caller++) {
                Random random = new Random(caller);
                String name = " " + caller + "/";
                cluster.run(Threads.VIRTUAL, () -> {
                    for (int i = 0; i < 15; i++) {
                        int times = 1 << (random.nextBoolean() ? 0 : random.nextInt(12));
                        String text = times + name + i;
                        boolean hasty = random.nextInt(8) == 0;
                        try {
                            Duration timeout = hasty ? Duration.ofNanos(random.nextInt(2_000_000)) : PATIENCE;
                            assertThat(client.call(i % 2 == 0 ? ECHO : COUNT, text, timeout))
                                    .isEqualTo(text.repeat(times));
                        } catch (ToclTimeoutException e) {
                            assertThat(hasty).as(e.getMessage()).isTrue();
                        }
                    }
                    assertRefused(() -> client.call(ECHO, "x" + name, PATIENCE), "NumberFormatException");
                    assertRefused(
                            () -> client.call(new Procedure<>("none", Codec.VOID, Codec.VOID), null, PATIENCE),
                            "no such");
                });
            }
            cluster.awaitThreads();
        }
    }

    @Test
    void aCancelAndAClientsCloseReachTheHandler() throws Exception {
        server(Route.SAME_HOST).start();
        RpcClient client = busyClient(Route.SAME_HOST);

        hold(client).cancel(false);
        gate.awaitInterrupted();

        CompletableFuture<String> held = hold(client);
        client.close();
        gate.awaitInterrupted();
        assertThatThrownBy(held::get).hasCauseInstanceOf(ToclException.class).hasMessageContaining("is closed");
    }

    @Test
    void theEndOfTheServersProcessEndsThem() throws Exception {
        cluster.allowUndelivered();
        Tocl there = cluster.join(Route.OTHER_HOST);
        RpcServer.builder(there, "server")
                .handle(HOLD, gate)
                .handleStream(COUNT, (_, _) -> {})
                .start();
        RpcClient client = RpcClient.connect(cluster.join(Route.OTHER_HOST), "server", PATIENCE);
        for (int i = 0; i < Lines.MIN_BUSY_CALLS; i++) {
            client.stream(COUNT, "", LONG);
        }
        CompletableFuture<String> held = hold(client);

        there.close();

        assertThatThrownBy(held::get).hasCauseInstanceOf(PeerLostException.class);
    }
}
