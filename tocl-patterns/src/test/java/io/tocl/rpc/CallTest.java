package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.BYTES;
import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.rpc.Fixtures.HOLD;
import static io.tocl.rpc.Fixtures.LOANS;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Threads;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls that reach a living server: their results, failures and refusals. */
class CallTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private RpcServer.Builder server(Route route) {
        return RpcServer.builder(cluster.join(route), "server");
    }

    private RpcClient client(Route route) throws InterruptedException {
        return RpcClient.connect(cluster.join(route), "server", PATIENCE);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void valuesOfEverySizeComeBackFromEitherKindOfHandler(Route route) throws Exception {
        Procedure<byte[], byte[]> inPlace = new Procedure<>("in place", Codec.BYTES, Codec.BYTES);
        server(route)
                .handle(BYTES, bytes -> bytes)
                .handleInPlace(inPlace, bytes -> bytes)
                .start();
        RpcClient client = client(route);

        for (int size : new int[] {0, 64, Frames.MAX_SHORT_BYTES, Frames.MAX_SHORT_BYTES + 1, 3 * MIB, 1}) {
            assertPayload(MemorySegment.ofArray(client.call(BYTES, payload(1, size), PATIENCE)), 1, size);
            assertPayload(MemorySegment.ofArray(client.call(inPlace, payload(2, size), PATIENCE)), 2, size);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "OTHER_HOST"})
    void eachOfManyCallersGetsItsOwnResultAndEachCallRunsOnce(Route route) throws Exception {
        Set<String> ran = ConcurrentHashMap.newKeySet();
        server(route).handle(ECHO, text -> ran.add(text) ? text : "twice").start();
        RpcClient client = client(route);

        for (int caller = 0; caller < 32; caller++) {
            String prefix = caller + "/";
            cluster.run(caller < 4 ? Threads.PLATFORM : Threads.VIRTUAL, () -> {
                for (int i = 0; i < 50; i++) {
                    assertThat(client.call(ECHO, prefix + i, PATIENCE)).isEqualTo(prefix + i);
                }
            });
        }
        List<String> texts = IntStream.range(0, 200).mapToObj(i -> "é" + i).toList();
        List<CompletableFuture<String>> futures = texts.stream()
                .map(text -> client.callAsync(ECHO, text, PATIENCE))
                .toList();

        assertThat(futures.stream().map(CompletableFuture::join)).isEqualTo(texts);
        cluster.awaitThreads();
        assertThat(ran).hasSize(32 * 50 + 200);
    }

    @Test
    void eachCallHasAVirtualThreadAndInPlaceHandlersShareOne() throws Exception {
        Handler<String, String> describe = _ -> Thread.currentThread().isVirtual() + " "
                + Thread.currentThread().threadId();
        server(Route.SAME_PROCESS)
                .handle(ECHO, describe)
                .handleInPlace(COUNT, describe)
                .start();
        RpcClient client = client(Route.SAME_PROCESS);

        assertThat(client.call(ECHO, "", PATIENCE)).startsWith("true").isNotEqualTo(client.call(ECHO, "", PATIENCE));
        assertThat(client.call(COUNT, "", PATIENCE)).isEqualTo(client.call(COUNT, "", PATIENCE));
    }

    @Test
    void aFailureArrivesWithItsTypeAndMessageAndTheServerGoesOn() throws Exception {
        Handler<String, String> failing = text -> switch (text) {
            case "io" -> throw new IOException("disk\nfull");
            case "error" -> throw new StackOverflowError();
            case "long" -> throw new IllegalStateException("€".repeat(100_000));
            case "flag" -> {
                Thread.currentThread().interrupt();
                yield text;
            }
            default -> text;
        };
        server(Route.SAME_HOST)
                .handle(ECHO, failing)
                .handleInPlace(COUNT, failing)
                .start();
        RpcClient client = client(Route.SAME_HOST);

        for (Procedure<String, String> procedure : List.of(ECHO, COUNT)) {
            assertThatExceptionOfType(RemoteFailureException.class)
                    .isThrownBy(() -> client.call(procedure, "io", PATIENCE))
                    .withMessage(procedure + " on server 'server' threw java.io.IOException: disk full")
                    .returns("java.io.IOException", RemoteFailureException::remoteType)
                    .returns("disk\nfull", RemoteFailureException::remoteMessage);
            assertRefused(() -> client.call(procedure, "error", PATIENCE), "StackOverflowError");
            assertRefused(() -> client.call(procedure, "long", PATIENCE), "€…");
            assertThatThrownBy(client.callAsync(procedure, "io", PATIENCE)::join)
                    .hasCauseInstanceOf(RemoteFailureException.class);
            assertThat(client.call(procedure, "flag", PATIENCE)).isEqualTo("flag");
            assertThat(client.call(procedure, "fine", PATIENCE)).isEqualTo("fine");
        }
    }

    @Test
    void aCallBeyondTheLimitIsRefusedUntilThereIsRoom() throws Exception {
        Fixtures.Gate gate = new Fixtures.Gate();
        server(Route.SAME_HOST)
                .maxConcurrentCalls(1)
                .handle(HOLD, gate)
                .handleInPlace(ECHO, text -> text)
                .start();
        RpcClient client = client(Route.SAME_HOST);
        CompletableFuture<String> first = client.callAsync(HOLD, "first", PATIENCE);
        gate.awaitEntered(1);

        assertThatExceptionOfType(CallRefusedException.class)
                .isThrownBy(() -> client.call(HOLD, "second", PATIENCE))
                .withMessageContainingAll("limit of 1", "maxConcurrentCalls");
        assertThat(client.call(ECHO, "in place", PATIENCE)).isEqualTo("in place");

        gate.open();
        assertThat(first.join()).isEqualTo("first");
        for (int i = 0; i < 500; i++) {
            assertThat(client.call(HOLD, "next", PATIENCE)).isEqualTo("next");
        }
    }

    @Test
    void aCallThatDoesNotFitItsProcedureIsRefusedWithTheReason() throws Exception {
        record Point(int x, int y) {}
        Procedure<Point, Void> draw = new Procedure<>("draw", Codec.ofRecord(Point.class), Codec.VOID);
        server(Route.SAME_HOST)
                .handle(ECHO, text -> text)
                .handleStream(COUNT, (_, _) -> {})
                .handle(draw, _ -> null)
                .start();
        RpcClient client = client(Route.SAME_HOST);

        assertRefused(() -> client.call(HOLD, "", PATIENCE), "'hold'", "no such procedure", "'count', 'draw', 'echo'");
        assertRefused(() -> client.call(COUNT, "", PATIENCE), "use stream");
        assertRefused(() -> client.stream(ECHO, "", PATIENCE).next(), "use call");
        assertRefused(() -> client.call(new Procedure<>("echo", Codec.STRING, Codec.LOAN), "", PATIENCE), "Codec.LOAN");
        assertRefused(
                () -> client.call(new Procedure<>("draw", Codec.STRING, Codec.VOID), "text", PATIENCE),
                "refused",
                "Point(int x, int y)");
        assertRefused(() -> client.call(ECHO, null, PATIENCE), "null");
        assertThat(client.call(draw, new Point(1, 2), PATIENCE)).isNull();
    }

    @Test
    void aServerThatCannotWorkIsRefused() {
        RpcServer.Builder builder = server(Route.SAME_PROCESS);

        assertRefused(builder::start, "needs a procedure");
        assertRefused(() -> builder.maxConcurrentCalls(0), "1 or more");
        assertRefused(
                () -> builder.handleStream(new Procedure<>("ticks", Codec.STRING, Codec.VOID), (_, _) -> {}),
                "null ends a stream");
        builder.handle(ECHO, text -> text).start();
        assertRefused(() -> builder.handleInPlace(ECHO, text -> text), "'echo' already");
        assertRefused(builder::start, "server");
        assertRefused(() -> new Procedure<>(" ", Codec.VOID, Codec.VOID), "name");
        assertRefused(Call::current, "handler");
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void aLoanGoesThereAndBackAndWithinAHostIsTheSameMemory(Route route) throws Exception {
        server(route).handle(LOANS, loan -> loan).start();
        Tocl tocl = cluster.join(route);
        RpcClient client = RpcClient.connect(tocl, "server", PATIENCE);
        client.call(LOANS, tocl.borrow(8), PATIENCE).close(); // makes the link
        Loan argument = loanOf(tocl, 1, MIB);
        MemorySegment original = argument.segment();

        try (Loan result = client.call(LOANS, argument, PATIENCE)) {
            assertPayload(result.segment(), 1, MIB);
            assertRefused(argument::segment, "sent");
            if (!route.crossesHosts()) {
                result.segment().set(JAVA_LONG, 0, 42);
                assertThat(original.get(JAVA_LONG, 0)).isEqualTo(42);
            }
        }
    }

    @Test
    void loansThatAHandlerDropsReturnToThePoolAndARefusedOneStaysTheCallers() throws Exception {
        cluster.set("tocl.shm.size", "16MiB");
        Procedure<Loan, Void> drop = new Procedure<>("drop", Codec.LOAN, Codec.VOID);
        server(Route.SAME_HOST).handle(drop, _ -> null).start();
        Tocl tocl = cluster.join(Route.SAME_HOST);
        RpcClient client = RpcClient.connect(tocl, "server", PATIENCE);

        for (int i = 0; i < 40; i++) {
            client.call(drop, tocl.borrow(MIB), PATIENCE);
        }
        try (Loan refused = loanOf(tocl, 3, MIB)) {
            assertRefused(() -> client.call(LOANS, refused, PATIENCE), "no such procedure");
            assertPayload(refused.segment(), 3, MIB);
        }
    }

    @Test
    void wildcardReceivesSeeNothingAndStrayMessagesDoNoHarm() throws Exception {
        Tocl there = cluster.join(Route.SAME_HOST);
        Tocl here = cluster.join(Route.SAME_HOST);
        Mailbox beside = there.enroll();
        Mailbox mine = here.enroll();
        RpcServer server =
                RpcServer.builder(there, "server").handle(ECHO, text -> text).start();

        mine.send(server.address(), 0, payload(1, 100));
        mine.send(server.address(), Integer.MAX_VALUE, payload(1, MIB));
        mine.flush(PATIENCE);

        assertThat(RpcClient.connect(here, server.address()).call(ECHO, "hi", PATIENCE))
                .isEqualTo("hi");
        assertThat(mine.probe(Address.ANY, Mailbox.ANY_TAG)).isNull();
        assertThat(beside.probe(Address.ANY, Mailbox.ANY_TAG)).isNull();
    }

    @Test
    void aMailboxThatIsNoServerIsNamedAsSuch() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox other = tocl.enroll("server");
        cluster.run(() -> other.send(other.receive(Address.ANY, Mailbox.ANY_TAG).source(), 7, new byte[3]));

        assertRefused(() -> client(Route.SAME_PROCESS).call(ECHO, "", PATIENCE), "does not speak", "check its name");
        assertRefused(() -> RpcClient.connect(tocl, tocl.address()), "not the address of a mailbox");
    }
}
