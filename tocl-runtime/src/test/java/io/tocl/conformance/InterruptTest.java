package io.tocl.conformance;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An interrupt touches one call, which then has either happened or not. */
class InterruptTest extends OnEveryRoute {
    @ParameterizedTest
    @EnumSource
    void anInterruptedReceiveTakesNothingAndLeavesOthersWaiting(Threads threads) throws Exception {
        Task<Void> bystander = cluster.run(threads, () -> assertNext(receiver, from, TAG + 1, 2, SMALL));
        List<Task.Action> receives = List.of(
                () -> receiver.receive(from, TAG),
                () -> receiver.poll(Address.ANY, TAG, PATIENCE),
                () -> receiver.receiveInto(from, TAG, buffer(SMALL)));
        for (Task.Action receive : receives) {
            cluster.run(threads, receive).assertWaitsUntilInterrupted();
        }
        deliver(TAG, 1, SMALL);
        deliver(TAG + 1, 2, SMALL);
        bystander.await();
        assertNext(receiver, 1, SMALL);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void aFirstSendWithTheFlagSetThrowsOrKeepsTheFlag(int size) throws Exception {
        Thread.currentThread().interrupt();
        Throwable failure = catchThrowable(() -> sender.send(to, TAG, payload(1, size)));
        assertThat(Thread.interrupted()).as("the flag after %s", failure).isEqualTo(failure == null);
        if (failure == null) {
            assertNext(receiver, 1, size);
        } else {
            assertThat(failure).isInstanceOf(InterruptedException.class);
        }
        assertEmpty(sender, receiver);
        Traffic.exchange(sender, receiver);
    }

    @Test
    void callsThatCannotBeInterruptedWorkAndKeepTheFlag() throws Exception {
        Thread.currentThread().interrupt();
        Mailbox named = here.enroll("named");
        named.sendAsync(to, TAG, nativePayload(1, MIB));
        named.close();
        assertThat(Thread.interrupted()).isTrue();
        assertNext(receiver, 1, MIB);
        Traffic.exchange(sender, receiver);
    }

    @ParameterizedTest
    @EnumSource
    void aHailOfInterruptsNeitherLosesNorRepeatsAMessage(Threads threads) throws Exception {
        int count = 150;
        Task<Void> sending = cluster.run(
                threads, () -> repeatUntilDone(count, i -> sender.send(to, TAG, payload(i, Traffic.mixedSize(i)))));
        Task<Void> receiving =
                cluster.run(threads, () -> repeatUntilDone(count, i -> assertNext(receiver, i, Traffic.mixedSize(i))));
        Random random = new Random(3);
        for (int i = 0; i < 5_000 && !(sending.isDone() && receiving.isDone()); i++) {
            (random.nextBoolean() ? sending : receiving).interrupt();
            LockSupport.parkNanos(random.nextLong(300_000));
        }
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @Test
    void anEndlessTimeoutDoesNotOverflow() throws Exception {
        Duration endless = Duration.ofSeconds(Long.MAX_VALUE);
        Task<Long> receive = cluster.call(Threads.PLATFORM, () -> numberIn(receiver.poll(from, TAG, endless)));
        receive.assertWaits();
        sender.send(to, TAG, number(5), endless);
        sender.flush(endless);
        assertThat(receive.await()).isEqualTo(5);
    }

    private interface Step {
        void take(int index) throws InterruptedException;
    }

    private static void repeatUntilDone(int count, Step step) {
        for (int i = 0; i < count; ) {
            try {
                step.take(i);
                i++;
            } catch (InterruptedException e) {
                assertThat(e.getCause()).as("a failure behind an interrupt").isNull();
            }
        }
    }
}
