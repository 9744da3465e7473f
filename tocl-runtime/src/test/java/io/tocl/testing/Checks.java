package io.tocl.testing;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions on mailboxes and failures. */
public final class Checks {
    private Checks() {}

    /** Asserts a {@link ToclException}, other than a timeout, whose message is one line with these words. */
    public static void assertRefused(ThrowingCallable call, String... words) {
        Throwable failure = catchThrowable(call);
        assertThat(failure).isInstanceOf(ToclException.class).isNotInstanceOf(ToclTimeoutException.class);
        assertThat(failure.getMessage()).isNotBlank().doesNotContain("\n");
        for (String word : words) {
            assertThat(failure.getMessage()).containsIgnoringCase(word);
        }
    }

    /** Asserts that a send to this address fails, or else the flush after it. */
    public static void assertUndelivered(Mailbox sender, Address to, int size) {
        assertRefused(() -> {
            sender.send(to, TAG, payload(0, size));
            sender.flush(PATIENCE);
        });
    }

    /** Receives the next message of any source and tag, and asserts its content. */
    public static void assertNext(Mailbox mailbox, long seed, int size) throws InterruptedException {
        assertNext(mailbox, Address.ANY, ANY_TAG, seed, size);
    }

    /** Receives a message and asserts its content. */
    public static void assertNext(Mailbox mailbox, Address from, int tag, long seed, int size)
            throws InterruptedException {
        try (Message message = mailbox.poll(from, tag, PATIENCE)) {
            assertThat(message).as("the message with payload %d", seed).isNotNull();
            assertPayload(message.segment(), seed, size);
        }
    }

    /** Asserts that nothing from the sender is left to receive: a message that is sent now comes next. */
    public static void assertEmpty(Mailbox sender, Mailbox receiver) throws InterruptedException {
        sender.send(receiver.address(), TAG, payload(-1, 13), PATIENCE);
        assertNext(receiver, sender.address(), ANY_TAG, -1, 13);
    }

    /** Returns a counter, which must exist. */
    public static long counter(Tocl tocl, String name) {
        Map<String, Long> counters = tocl.counters();
        assertThat(counters).containsKey(name);
        return counters.get(name);
    }
}
