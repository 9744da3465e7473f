package io.tocl.conformance;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A mailbox that does not read slows only those who send to it. */
class FullMailboxTest extends OnEveryRoute {
    private static final int SIZE = 2 * KIB;

    private int queued;

    @Override
    Map<String, String> settings() {
        return Map.of("tocl.mailbox.size", "4KiB");
    }

    @BeforeEach
    void fillTheMailbox() throws InterruptedException {
        Traffic.pass(sender, receiver, SMALL);
        queued = Traffic.flood(sender, to, SIZE, 5 * MIB);
    }

    @Test
    void othersAreServed() throws Exception {
        Task<Void> blocked = cluster.run(() -> sender.send(to, TAG, payload(queued, SIZE)));
        blocked.assertWaits();
        Traffic.exchange(sender, there.enroll());
        Traffic.exchange(here.enroll(), there.enroll());

        Mailbox other = here.enroll();
        Task<Void> named = cluster.run(() -> other.send(to, TAG, payload(1, SMALL)));
        assertNext(receiver, other.address(), TAG, 1, SMALL);
        named.await();
        Traffic.pass(other, receiver, MIB);

        Traffic.receiveAll(receiver, from, SIZE, queued + 1);
        blocked.await();
        assertEmpty(sender, receiver);
    }

    @Test
    void sendsThatGiveUpAreNotDeliveredAndKeepTheirLoans() throws Exception {
        try (Loan loan = loanOf(here, 1, MIB)) {
            assertThatThrownBy(() -> sender.send(to, TAG, loan, MOMENT)).isInstanceOf(ToclTimeoutException.class);
            cluster.run(() -> sender.send(to, TAG, loan)).assertWaitsUntilInterrupted();
            cluster.run(Threads.VIRTUAL, () -> sender.send(to, TAG, payload(2, SIZE)))
                    .assertWaitsUntilInterrupted();
            assertThat(sender.sendAsync(to, TAG, nativePayload(3, SIZE)).cancel())
                    .isTrue();

            Traffic.receiveAll(receiver, from, SIZE, queued);
            assertEmpty(sender, receiver);
            sender.send(to, TAG, loan);
        }
        assertNext(receiver, 1, MIB);
    }

    @Test
    void closingItFailsTheSendsThatWait() {
        cluster.allowUndelivered();
        Task<Void> blocked = cluster.run(() -> sender.send(to, TAG, payload(1, SIZE)));
        blocked.assertWaits();
        receiver.close();
        assertRefused(blocked::await);
    }
}
