package io.tocl.conformance;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PreparedTransfer;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Large sends that stay open, because the receiver pulls nothing before a receive asks for it. */
class OpenSendTest extends OnEveryRoute {
    @Override
    Map<String, String> settings() {
        return Map.of("tocl.late.budget", "0");
    }

    @Test
    void aFlushWaitsForAnOpenSend() throws Exception {
        Transfer<Void> send = sender.sendAsync(to, TAG, nativePayload(1, LARGE));
        assertThatThrownBy(() -> sender.flush(MOMENT)).isInstanceOf(ToclTimeoutException.class);
        cluster.run(() -> sender.flush(PATIENCE)).assertWaitsUntilInterrupted();
        assertThat(send.isDone()).isFalse();
        assertNext(receiver, 1, LARGE);
        sender.flush(PATIENCE);
        assertThat(send.await(PATIENCE)).isNull();
    }

    @Test
    void aLaterMessageWithAnotherTagCanBeReceivedFirst() throws Exception {
        PreparedTransfer<Void> large = sender.prepareSend(to, TAG, nativePayload(1, LARGE));
        large.start();
        assertRefused(large::start);
        sender.send(to, TAG + 1, payload(2, SMALL));
        assertNext(receiver, from, TAG + 1, 2, SMALL);
        assertNext(receiver, 1, LARGE);
    }

    @Test
    void aCancelledSendIsNotDelivered() throws Exception {
        Transfer<Void> send = sender.sendAsync(to, TAG, nativePayload(1, LARGE));
        receiver.probeAsync(from, TAG).await(PATIENCE);
        assertThat(send.cancel()).isTrue();
        assertRefused(() -> send.await(PATIENCE), "cancel");
        assertEmpty(sender, receiver);
        sender.flush(PATIENCE);
    }

    @Test
    void aCancelThatRacesWithAReceiveTellsTheTruth() throws Exception {
        MemorySegment data = nativePayload(1, MIB);
        Task<Integer> received = cluster.call(Threads.PLATFORM, () -> {
            MemorySegment into = buffer(MIB);
            int count = 0;
            while (receiver.receiveInto(from, TAG, into).length() > 0) {
                assertThat(into.mismatch(data)).isEqualTo(-1);
                count++;
            }
            return count;
        });
        Random random = new Random(1);
        int sent = 0;
        for (int i = 0; i < 60; i++) {
            Transfer<Void> send = sender.sendAsync(to, TAG, data);
            LockSupport.parkNanos(random.nextInt(3) * random.nextLong(100_000));
            if (!send.cancel()) {
                send.await(PATIENCE);
                sent++;
            }
        }
        sender.send(to, TAG, new byte[0]);
        assertThat(received.await()).isEqualTo(sent);
    }

    @Test
    void aSendThatTimesOutIsNotDelivered() throws Exception {
        assertThatThrownBy(() -> sender.send(to, TAG, payload(1, LARGE), MOMENT))
                .isInstanceOf(ToclTimeoutException.class);
        assertThatThrownBy(() -> sender.send(to, TAG, nativePayload(2, LARGE), MOMENT))
                .isInstanceOf(ToclTimeoutException.class);
        assertEmpty(sender, receiver);
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptedSendIsNotDelivered(Threads threads) throws Exception {
        cluster.run(threads, () -> sender.send(to, TAG, nativePayload(1, LARGE)))
                .assertWaitsUntilInterrupted();
        cluster.run(threads, () -> sender.sendConfirmed(to, TAG, number(2))).assertWaitsUntilInterrupted();
        assertEmpty(sender, receiver);
    }

    @Test
    void anOpenSendFailsWhenItsReceiverCloses() throws Exception {
        Transfer<Void> send = sender.sendAsync(to, TAG, nativePayload(1, LARGE));
        receiver.probeAsync(from, TAG).await(PATIENCE);
        receiver.close();
        assertRefused(() -> send.await(PATIENCE));
        cluster.allowUndelivered();
    }

    @Test
    void aCloseThatRunsOutOfTimeReportsTheMessageAndEndsItsSend() {
        cluster.set("tocl.close.timeout", "100ms");
        Mailbox hasty = cluster.join(route == Route.SAME_PROCESS ? Route.SAME_HOST : route)
                .enroll();
        Address target = route == Route.SAME_PROCESS ? hasty.address() : to;
        Transfer<Void> send = hasty.sendAsync(target, TAG, nativePayload(1, LARGE));
        assertThatThrownBy(hasty::close).isInstanceOf(ToclException.class);
        until("the send has ended", send::isDone);
        hasty.close();
    }
}
