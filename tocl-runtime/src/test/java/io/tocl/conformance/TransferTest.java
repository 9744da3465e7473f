package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.BufferTooSmallException;
import io.tocl.Envelope;
import io.tocl.PreparedTransfer;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.testing.Payloads;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Asynchronous, confirmed and prepared transfers, and their futures. */
class TransferTest extends OnEveryRoute {
    @Test
    void transfersAdvanceWhileNobodyCallsTheLibrary() {
        MemorySegment data = nativePayload(1, LARGE);
        MemorySegment into = buffer(LARGE);
        receiver.receiveIntoAsync(from, TAG, into);
        sender.sendAsync(to, TAG, data);
        until("the bytes are in place", () -> into.mismatch(data) == -1);
    }

    @Test
    void aTimeoutOrAnInterruptEndsTheWaitAndNotTheTransfer() throws Exception {
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, buffer(SMALL));
        assertThatThrownBy(() -> receive.await(MOMENT)).isInstanceOf(ToclTimeoutException.class);
        cluster.run(receive::await).assertWaitsUntilInterrupted();
        assertThat(receive.isDone()).isFalse();
        deliver(TAG, 1, SMALL);
        assertThat(receive.await()).isEqualTo(new Envelope(from, TAG, SMALL)).isEqualTo(receive.await(Duration.ZERO));
        assertThat(receive.isDone()).isTrue();
        assertThat(receive.cancel()).isFalse();
    }

    @Test
    void severalThreadsAwaitOneTransfer() throws Exception {
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, buffer(SMALL));
        for (Threads threads : List.of(Threads.PLATFORM, Threads.VIRTUAL, Threads.PLATFORM)) {
            cluster.run(threads, () -> assertThat(receive.await().length()).isEqualTo(SMALL))
                    .assertWaits();
        }
        deliver(TAG, 1, SMALL);
        cluster.awaitThreads();
    }

    @Test
    void aCancelledReceiveOrProbeTakesNothing() throws Exception {
        MemorySegment into = buffer(SMALL);
        for (Transfer<Envelope> open :
                List.of(receiver.receiveIntoAsync(from, TAG, into), receiver.probeAsync(from, TAG))) {
            assertThat(open.cancel()).isTrue();
            assertThat(open.cancel()).isFalse();
            assertThat(open.isDone()).isTrue();
            assertRefused(open::await, "cancel");
        }
        deliver(TAG, 1, SMALL);
        assertNext(receiver, 1, SMALL);
        assertThat(into.toArray(JAVA_BYTE)).containsOnly(0);
    }

    @Test
    void aCancelThatRacesWithAMessageNeitherLosesNorRepeatsIt() throws Exception {
        int count = 200;
        cluster.run(() -> Traffic.sendMixed(here, sender, to, count));
        MemorySegment into = buffer(MIB);
        for (int i = 0; i < count && !Thread.currentThread().isInterrupted(); ) {
            Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, into);
            if (!receive.cancel()) {
                assertPayload(into.asSlice(0, receive.await(PATIENCE).length()), i, Traffic.mixedSize(i));
                i++;
            }
        }
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, SMALL, LARGE})
    void aConfirmedSendEndsOnlyOnceAReceiveHasTakenIt(int size) throws Exception {
        Transfer<Void> first = sender.sendConfirmedAsync(to, TAG, nativePayload(1, size));
        Task<Void> second = cluster.run(() -> sender.sendConfirmed(to, TAG + 1, nativePayload(2, size)));
        receiver.probeAsync(from, TAG + 1).await(PATIENCE);
        second.assertWaits();
        assertThat(first.isDone()).isFalse();
        assertNext(receiver, 1, size);
        first.await(PATIENCE);
        assertThat(second.isDone()).isFalse();
        assertNext(receiver, 2, size);
        second.await();
    }

    @Test
    void aConfirmedSendFailsIfItsMessageIsDroppedUnread() throws Exception {
        Transfer<Void> send = sender.sendConfirmedAsync(to, TAG, number(1));
        receiver.probeAsync(from, TAG).await(PATIENCE);
        receiver.close();
        assertRefused(() -> send.await(PATIENCE));
        cluster.allowUndelivered();
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, MIB})
    void preparedTransfersRunManyTimesWithWhatTheMemoryThenHolds(int size) throws Exception {
        MemorySegment data = buffer(size);
        MemorySegment into = buffer(size);
        PreparedTransfer<Void> send = sender.prepareSend(to, TAG, data);
        PreparedTransfer<Envelope> receive = receiver.prepareReceive(Address.ANY, ANY_TAG, into);
        for (int run = 0; run < 5; run++) {
            Payloads.write(data, run);
            Transfer<Envelope> receiving = receive.start();
            assertRefused(receive::start);
            send.start().await(PATIENCE);
            assertThat(receiving.await(PATIENCE)).isEqualTo(new Envelope(from, TAG, size));
            assertPayload(into, run, size);
            assertThat(receive.start().cancel()).isTrue();
        }
        assertEmpty(sender, receiver);
    }

    @Test
    void aFutureFollowsSuccessAndFailure() throws Exception {
        CompletableFuture<Envelope> narrow =
                receiver.receiveIntoAsync(from, TAG, buffer(1)).toCompletableFuture();
        Transfer<Void> send = sender.sendAsync(to, TAG, nativePayload(1, MIB));
        assertThat(narrow).failsWithin(PATIENCE).withThrowableThat().withCauseInstanceOf(BufferTooSmallException.class);
        assertThat(receiver.receiveIntoAsync(from, TAG, buffer(MIB)).toCompletableFuture())
                .succeedsWithin(PATIENCE)
                .isEqualTo(new Envelope(from, TAG, MIB));
        assertThat(send.toCompletableFuture()).succeedsWithin(PATIENCE).isNull();
    }

    @Test
    void endingAFutureLeavesItsTransferAlone() throws Exception {
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, buffer(SMALL));
        receive.toCompletableFuture().cancel(true);
        receive.toCompletableFuture().complete(new Envelope(to, 0, 0));
        assertThat(receive.isDone()).isFalse();
        deliver(TAG, 1, SMALL);
        assertThat(receive.await(PATIENCE)).isEqualTo(new Envelope(from, TAG, SMALL));
    }

    @Test
    void anActionThatBlocksHoldsUpNoMessage() throws Exception {
        CountDownLatch entered = new CountDownLatch(1);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        CompletableFuture<Void> action = receiver.receiveIntoAsync(from, TAG, buffer(SMALL))
                .toCompletableFuture()
                .thenRun(() -> {
                    entered.countDown();
                    gate.join();
                });
        try {
            cluster.run(() -> {
                        deliver(TAG, 1, SMALL);
                        entered.await();
                        Traffic.exchange(sender, receiver);
                    })
                    .await();
        } finally {
            gate.complete(null);
        }
        assertThat(action).succeedsWithin(PATIENCE);
    }
}
