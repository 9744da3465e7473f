package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.MessageHandler;
import io.tocl.Transfer;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Handling messages in place. */
class DrainTest extends OnEveryRoute {
    private final List<Long> handled = new ArrayList<>();

    @Test
    void itHandlesUpToTheLimitInOrderOnThisThread() throws Exception {
        Thread caller = Thread.currentThread();
        MessageHandler handler = (source, tag, data) -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            assertThat(source).isEqualTo(from);
            assertThat(numberIn(data)).isEqualTo(tag);
            handled.add(numberIn(data));
        };
        assertThat(receiver.drain(handler, 10)).isZero();
        deliverNumbers(5);
        assertThat(receiver.drain(handler, 0)).isZero();
        assertThat(receiver.drain(handler, 3)).isEqualTo(3);
        assertThat(receiver.drain(handler, 10)).isEqualTo(2);
        assertThat(handled).containsExactly(0L, 1L, 2L, 3L, 4L);
    }

    @Test
    void itKeepsTheOrderOfALiveStreamOfMixedSizes() throws Exception {
        cluster.run(() -> Traffic.sendMixed(here, sender, to, 150));
        AtomicInteger next = new AtomicInteger();
        until("all are handled", () -> {
            receiver.drain(
                    (source, tag, data) -> assertPayload(data, next.get(), Traffic.mixedSize(next.getAndIncrement())),
                    64);
            return next.get() == 150;
        });
        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @Test
    void aFloodOfSmallMessagesStaysIntactWhileDrainsAndReceivesTakeTurns() throws Exception {
        int count = 30_000;
        cluster.run(() -> {
            for (int i = 0; i < count; i++) {
                sender.send(to, i, payload(i, i / 100 % 70));
            }
        });
        AtomicInteger next = new AtomicInteger();
        MessageHandler check = (source, tag, data) -> {
            assertThat(source).isEqualTo(from);
            assertThat(tag).isEqualTo(next.getAndIncrement());
            assertPayload(data, tag, tag / 100 % 70);
        };

        Random random = new Random(3);
        while (next.get() < count) {
            if (random.nextInt(10) > 0) {
                receiver.drain(check, 1 + random.nextInt(600));
            } else {
                try (Message message = receiver.receive(from, Mailbox.ANY_TAG)) {
                    check.onMessage(message.source(), message.tag(), message.segment());
                }
            }
        }

        cluster.awaitThreads();
        assertEmpty(sender, receiver);
    }

    @Test
    void aHandlerThatThrowsConsumesOnlyItsOwnMessage() throws Exception {
        deliverNumbers(4);
        RuntimeException failure = new IllegalStateException("from the handler");
        MessageHandler handler = (source, tag, data) -> {
            if (tag == 1) {
                throw failure;
            }
            handled.add(numberIn(data));
        };
        assertThatThrownBy(() -> receiver.drain(handler, 10)).isSameAs(failure);
        assertThat(receiver.drain(handler, 10)).isEqualTo(2);
        assertThat(handled).containsExactly(0L, 2L, 3L);
    }

    @Test
    void aHandlerMayReceiveTheNextMessage() throws Exception {
        deliverNumbers(4);
        int count = receiver.drain(
                unchecked(data -> {
                    long next = numberIn(receiver.receive(from, ANY_TAG));
                    handled.addAll(List.of(numberIn(data), next));
                }),
                10);
        assertThat(count).isEqualTo(2);
        assertThat(handled).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void aHandlerMaySendAndWaitForAnswersWhileItsPayloadStaysValid() throws Exception {
        sender.send(to, TAG, number(77));
        cluster.run(() -> Traffic.echo(sender, 101));
        MessageHandler handler = unchecked(data -> {
            Traffic.ping(receiver, from, 4 * KIB, 100);
            receiver.send(from, TAG, data);
            handled.add(numberIn(receiver.receive(from, TAG)));
        });
        until("the message is handled", () -> receiver.drain(handler, 1) == 1);
        assertThat(handled).containsExactly(77L);
    }

    @Test
    void itConfirmsAConfirmedSend() throws Exception {
        Transfer<Void> send = sender.sendConfirmedAsync(to, TAG, number(9));
        until(
                "the message is handled",
                () -> receiver.drain((source, tag, data) -> handled.add(numberIn(data)), 1) == 1);
        send.await(PATIENCE);
        assertThat(handled).containsExactly(9L);
    }

    private void deliverNumbers(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            sender.send(to, i, number(i));
        }
        sender.flush(PATIENCE);
    }

    private interface BlockingHandler {
        void handle(MemorySegment data) throws InterruptedException;
    }

    private static MessageHandler unchecked(BlockingHandler handler) {
        return (source, tag, data) -> {
            try {
                handler.handle(data);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        };
    }
}
