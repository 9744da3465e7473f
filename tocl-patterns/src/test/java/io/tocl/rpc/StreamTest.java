package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.BYTES;
import static io.tocl.rpc.Fixtures.COUNT;
import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.mixedSize;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Loan;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls with many replies. */
class StreamTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private RpcServer.Builder server(Route route) {
        return RpcServer.builder(cluster.join(route), "server").handle(ECHO, text -> text);
    }

    private RpcClient client(Route route) throws InterruptedException {
        return RpcClient.connect(cluster.join(route), "server", PATIENCE);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void repliesOfMixedSizesComeInOrder(Route route) throws Exception {
        server(route)
                .handleStream(BYTES, (argument, replies) -> {
                    replies.send(argument);
                    for (int i = 0; i < 200; i++) {
                        replies.send(payload(i, mixedSize(i)));
                    }
                })
                .start();

        try (ReplyStream<byte[]> stream = client(route).stream(BYTES, payload(-1, MIB), PATIENCE)) {
            assertPayload(MemorySegment.ofArray(stream.next()), -1, MIB);
            for (int i = 0; i < 200; i++) {
                assertPayload(MemorySegment.ofArray(stream.next()), i, mixedSize(i));
            }
            assertThat(stream.next()).isNull();
            assertThat(stream.next()).isNull();
        }
    }

    @Test
    void aReaderThatStopsHoldsUpItsHandlerAloneAndAClosedOneEndsIt() throws Exception {
        AtomicInteger sent = new AtomicInteger();
        CompletableFuture<Exception> end = new CompletableFuture<>();
        server(Route.OTHER_HOST)
                .handleStream(COUNT, (_, replies) -> {
                    try {
                        while (true) {
                            replies.send(Integer.toString(sent.get()));
                            sent.incrementAndGet();
                        }
                    } catch (InterruptedException e) {
                        end.complete(e);
                    }
                })
                .start();
        RpcClient client = client(Route.OTHER_HOST);
        ReplyStream<String> stream = client.stream(COUNT, "", PATIENCE.multipliedBy(2));

        until("the window is full", () -> sent.get() >= Frames.WINDOW);
        assertThat(client.call(ECHO, "past", PATIENCE)).isEqualTo("past");
        assertThat(sent).hasValue(Frames.WINDOW);
        for (int i = 0; i < 2000; i++) {
            assertThat(stream.next()).isEqualTo(Integer.toString(i));
        }
        stream.close();

        assertThat(end).succeedsWithin(PATIENCE);
        assertThat(sent).hasValueLessThanOrEqualTo(2000 + Frames.WINDOW);
        assertRefused(stream::next, "is closed");
        assertThat(client.call(ECHO, "after", PATIENCE)).isEqualTo("after");
    }

    @Test
    void aFailureComesAfterTheRepliesBeforeItAndAnInterruptLosesNone() throws Exception {
        CompletableFuture<Replies<String>> kept = new CompletableFuture<>();
        server(Route.SAME_HOST)
                .handleStream(COUNT, (_, replies) -> {
                    kept.complete(replies);
                    replies.send("one");
                    throw new ArithmeticException("two");
                })
                .start();

        try (ReplyStream<String> stream = client(Route.SAME_HOST).stream(COUNT, "", PATIENCE)) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(stream::next).isInstanceOf(InterruptedException.class);
            assertThat(stream.next()).isEqualTo("one");
            assertRefused(stream::next, "ArithmeticException: two");
            assertRefused(stream::next, "ArithmeticException: two");
        }
        assertRefused(() -> kept.join().send("late"), "handler returned");
    }

    @Test
    void loansThatNobodyReadsReturnToThePool() throws Exception {
        cluster.set("tocl.shm.size", "16MiB");
        Procedure<Void, Loan> pages = new Procedure<>("pages", Codec.VOID, Codec.LOAN);
        Tocl there = cluster.join(Route.SAME_HOST);
        RpcServer.builder(there, "server")
                .handleStream(pages, (_, replies) -> {
                    for (int i = 0; ; i++) {
                        try (Loan page = loanOf(there, i, MIB)) {
                            replies.send(page);
                        }
                    }
                })
                .start();
        RpcClient client = client(Route.SAME_HOST);

        for (int i = 0; i < 20; i++) {
            try (ReplyStream<Loan> stream = client.stream(pages, null, PATIENCE)) {
                stream.next().close();
                try (Loan second = stream.next()) {
                    assertPayload(second.segment(), 1, MIB);
                }
            }
        }
        client.close();
    }
}
