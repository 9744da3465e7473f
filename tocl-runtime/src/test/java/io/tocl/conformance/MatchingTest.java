package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.numberIn;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Transfer;
import io.tocl.testing.Task;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which message a receive or a probe gets. */
class MatchingTest extends OnEveryRoute {
    @Test
    void aTagPicksItsOldestMessageAndLeavesTheRest() throws Exception {
        int[] tags = {0, Integer.MAX_VALUE, 5, Integer.MAX_VALUE, 0};
        for (int i = 0; i < tags.length; i++) {
            sender.send(to, tags[i], payload(i, SMALL));
        }
        assertNext(receiver, from, 5, 2, SMALL);
        assertNext(receiver, Address.ANY, Integer.MAX_VALUE, 1, SMALL);
        assertNext(receiver, from, ANY_TAG, 0, SMALL);
        assertNext(receiver, 3, SMALL);
        assertNext(receiver, from, 0, 4, SMALL);
        assertEmpty(sender, receiver);
    }

    @Test
    void aSourcePicksItsOwnMessages() throws Exception {
        Mailbox other = here.enroll();
        deliver(TAG, 1, SMALL);
        other.send(to, TAG, payload(2, SMALL));
        assertNext(receiver, other.address(), TAG, 2, SMALL);
        assertThat(receiver.poll(other.address(), ANY_TAG, MOMENT)).isNull();
        assertNext(receiver, 1, SMALL);
    }

    @Test
    void wildcardsTellTheRealSourceAndTag() throws Exception {
        sender.send(to, 41, payload(1, SMALL));
        sender.send(to, 42, payload(2, SMALL));
        try (Message message = receiver.receive(Address.ANY, ANY_TAG)) {
            assertThat(message.source()).isEqualTo(from);
            assertThat(message.tag()).isEqualTo(41);
            assertThat(message.toByteArray()).isEqualTo(payload(1, SMALL));
        }
        assertThat(receiver.receiveInto(Address.ANY, ANY_TAG, buffer(KIB))).isEqualTo(new Envelope(from, 42, SMALL));
    }

    @Test
    void aWaitingReceiveIgnoresOtherTagsSourcesAndMailboxes() throws Exception {
        Task<Void> receive = cluster.run(() -> assertNext(receiver, from, TAG, 4, SMALL));
        deliver(TAG + 1, 1, SMALL);
        here.enroll().send(to, TAG, payload(2, SMALL));
        sender.send(there.enroll().address(), TAG, payload(3, SMALL));
        receive.assertWaits();
        deliver(TAG, 4, SMALL);
        receive.await();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, SMALL, LARGE})
    void aProbeDescribesAMessageAndLeavesIt(int size) throws Exception {
        assertThat(receiver.probe(Address.ANY, ANY_TAG)).isNull();
        sender.sendAsync(to, TAG, nativePayload(1, size));
        until("the message is there", () -> receiver.probe(from, TAG) != null);
        assertThat(receiver.probe(Address.ANY, ANY_TAG)).isEqualTo(new Envelope(from, TAG, size));
        assertThat(receiver.probe(from, TAG + 1)).isNull();
        assertNext(receiver, 1, size);
        assertThat(receiver.probe(from, TAG)).isNull();
    }

    @Test
    void anAsynchronousProbeEndsOnceAMatchingMessageWaits() throws Exception {
        Transfer<Envelope> probe = receiver.probeAsync(from, TAG);
        deliver(TAG + 1, 1, SMALL);
        assertThat(probe.isDone()).isFalse();
        deliver(TAG, 2, KIB);
        assertThat(probe.await(PATIENCE)).isEqualTo(new Envelope(from, TAG, KIB));
        assertThat(receiver.probeAsync(Address.ANY, ANY_TAG).await(PATIENCE))
                .isEqualTo(new Envelope(from, TAG + 1, SMALL));
        assertNext(receiver, 1, SMALL);
        assertNext(receiver, 2, KIB);
    }

    @Test
    void aPollWithoutTimeTakesWhatWasFlushed() throws Exception {
        assertThat(receiver.poll(from, TAG, Duration.ZERO)).isNull();
        sender.send(to, TAG, number(5));
        sender.flush(PATIENCE);
        assertThat(numberIn(receiver.poll(from, TAG, Duration.ZERO))).isEqualTo(5);
    }

    @Test
    void anAddressTravelsInAMessage() throws Exception {
        Mailbox replyTo = here.enroll();
        MemorySegment request = buffer(Address.BYTES);
        replyTo.address().writeTo(request, 0);
        sender.send(to, TAG, request);
        try (Message message = receiver.receive(from, TAG)) {
            Address read = Address.readFrom(message.segment(), 0);
            receiver.send(Address.parse(read.toString()), TAG, payload(1, SMALL));
        }
        assertNext(replyTo, to, TAG, 1, SMALL);
    }
}
