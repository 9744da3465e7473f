package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Transfer;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.waiting.Deadline;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** An exchange with a steward, from a mailbox of its own so that no user's receive sees it. Any thread may call. */
final class Call {
    /** A steward's answer. */
    record Answer(int tag, Letter letter) {}

    private Call() {}

    /**
     * Sends a letter, and returns the first answer from anybody, or null if none comes in time.
     *
     * @throws io.tocl.PeerLostException if the steward's process is lost first
     */
    static @Nullable Answer make(
            Office office, Mailbox line, Address steward, int tag, byte[] letter, Deadline deadline)
            throws InterruptedException {
        line.send(steward, tag, letter, Duration.ofNanos(deadline.leftNs()));
        Transfer<?> anybody = line.probeAsync(Address.ANY, Mailbox.ANY_TAG);
        Transfer<?> loss = line.probeAsync(steward, Mailbox.ANY_TAG);
        try {
            CompletionQueue<Transfer<?>> either = office.newCompletionQueue(2);
            either.add(anybody, anybody);
            either.add(loss, loss);
            Transfer<?> first = either.poll(Duration.ofNanos(deadline.leftNs()));
            if (first == null) {
                return null;
            }
            first.await();
            try (Message answer = line.poll(Address.ANY, Mailbox.ANY_TAG, Duration.ofNanos(deadline.leftNs()))) {
                return answer == null ? null : new Answer(answer.tag(), Letter.read(answer.toByteArray()));
            }
        } finally {
            anybody.cancel();
            loss.cancel();
        }
    }
}
