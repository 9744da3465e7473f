package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Transfer;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each message arrives once, intact and in order. */
class OrderTest extends OnEveryRoute {
    @Test
    void mixedSizesKeepTheirOrder() throws Exception {
        cluster.run(() -> Traffic.sendMixed(here, sender, to, 300));
        Traffic.receiveMixed(receiver, from, 300);
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @Test
    void smallMessagesDoNotOvertakeOpenSends() throws Exception {
        List<Transfer<Void>> sends = IntStream.range(0, 100)
                .mapToObj(i -> sender.sendAsync(to, i, nativePayload(i, Traffic.mixedSize(i))))
                .toList();
        for (int i = 0; i < sends.size(); i++) {
            assertNext(receiver, i, Traffic.mixedSize(i));
        }
        for (Transfer<Void> send : sends) {
            assertThat(send.await(PATIENCE)).isNull();
        }
    }

    @Test
    void openReceivesAreFilledInTheOrderOfTheirStart() throws Exception {
        List<Transfer<Envelope>> receives = IntStream.range(0, 40)
                .mapToObj(i -> receiver.receiveIntoAsync(
                        i % 2 == 0 ? Address.ANY : from, i % 3 == 0 ? ANY_TAG : TAG, buffer(40)))
                .toList();
        for (int i = 0; i < receives.size(); i++) {
            sender.send(to, TAG, new byte[i]);
        }
        for (int i = 0; i < receives.size(); i++) {
            assertThat(receives.get(i).await(PATIENCE)).isEqualTo(new Envelope(from, TAG, i));
        }
    }

    @ParameterizedTest
    @EnumSource
    void roundTrips(Threads threads) throws Exception {
        cluster.run(threads, () -> Traffic.echo(receiver, 300));
        cluster.run(threads, () -> Traffic.ping(sender, to, SMALL, 300));
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @ParameterizedTest
    @EnumSource
    void manyPairsTalkAtOnce(Threads threads) throws Exception {
        for (int pair = 0; pair < 16; pair++) {
            Mailbox echo = there.enroll();
            int size = 1 << (pair + 2);
            cluster.run(threads, () -> Traffic.echo(echo, 20));
            cluster.run(threads, () -> Traffic.ping(here.enroll(), echo.address(), size, 20));
        }
        cluster.awaitThreads();
    }

    @ParameterizedTest
    @EnumSource
    void threadsShareBothMailboxes(Threads threads) throws Exception {
        int each = 500;
        Queue<Long> received = new ConcurrentLinkedQueue<>();
        for (int thread = 0; thread < 4; thread++) {
            long first = (long) thread * each;
            cluster.run(threads, () -> {
                for (int i = 0; i < each; i++) {
                    sender.send(to, TAG, number(first + i));
                }
            });
            cluster.run(threads, () -> {
                Map<Long, Long> lastBySendingThread = new HashMap<>();
                for (int i = 0; i < each; i++) {
                    long value = numberIn(receiver.receive(from, TAG));
                    assertThat(value).isGreaterThan(lastBySendingThread.getOrDefault(value / each, -1L));
                    lastBySendingThread.put(value / each, value);
                    received.add(value);
                }
            });
        }
        cluster.awaitThreads();
        assertThat(received).hasSize(4 * each).doesNotHaveDuplicates();
        assertEmpty(sender, receiver);
    }

    @Test
    void aMailboxSendsToItself() throws Exception {
        sender.send(from, TAG, payload(1, LARGE));
        sender.send(from, TAG, payload(2, SMALL));
        assertNext(sender, from, TAG, 1, LARGE);
        assertNext(sender, from, TAG, 2, SMALL);
    }
}
