package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Transfer;
import io.tocl.testing.Threads;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Waiting for any of many transfers or mailboxes. */
class CompletionQueueTest extends OnEveryRoute {
    @Test
    void keysComeOutOnceAsTheirTransfersEndInAnyWay() throws Exception {
        CompletionQueue<String> queue = there.newCompletionQueue(3);
        Transfer<Envelope> cancelled = receiver.receiveIntoAsync(from, 1, buffer(SMALL));
        queue.add(cancelled, "cancelled");
        queue.add(receiver.receiveIntoAsync(from, 2, buffer(1)), "failed");
        queue.add(receiver.receiveIntoAsync(from, 3, buffer(SMALL)), "received");
        assertThat(queue.poll(MOMENT)).isNull();
        deliver(3, 1, SMALL);
        assertThat(queue.take()).isEqualTo("received");
        deliver(2, 1, SMALL);
        assertThat(queue.poll(PATIENCE)).isEqualTo("failed");
        cancelled.cancel();
        assertThat(queue.take()).isEqualTo("cancelled");
        assertThat(queue.poll(Duration.ZERO)).isNull();
    }

    @Test
    void aTransferHoldsItsPlaceUntilItIsTaken() throws Exception {
        CompletionQueue<Integer> queue = here.newCompletionQueue(1);
        Transfer<Void> ended = sender.sendAsync(to, TAG, number(1));
        ended.await(PATIENCE);
        queue.add(ended, 1);
        Transfer<Void> next = sender.sendAsync(to, TAG, number(2));
        assertRefused(() -> queue.add(next, 2));
        assertThat(queue.take()).isEqualTo(1);
        queue.add(next, 2);
        assertThat(queue.take()).isEqualTo(2);
        cluster.run(queue::take).assertWaitsUntilInterrupted();
    }

    @ParameterizedTest
    @EnumSource
    void threadsShareOneQueueToServeManyMailboxes(Threads threads) throws Exception {
        CompletionQueue<Mailbox> queue = there.newCompletionQueue(100);
        List<Mailbox> mailboxes = Stream.generate(there::enroll).limit(100).toList();
        mailboxes.forEach(mailbox -> queue.add(mailbox.probeAsync(Address.ANY, ANY_TAG), mailbox));
        for (int thread = 0; thread < 2; thread++) {
            cluster.run(threads, () -> {
                for (int i = 0; i < 50; i++) {
                    Mailbox ready = queue.take();
                    assertThat(numberIn(ready.poll(from, TAG, Duration.ZERO)))
                            .isEqualTo(ready.address().thread());
                }
            });
        }
        for (Mailbox mailbox : mailboxes.reversed()) {
            sender.send(mailbox.address(), TAG, number(mailbox.address().thread()));
        }
        cluster.awaitThreads();
        assertThat(queue.poll(Duration.ZERO)).isNull();
    }
}
