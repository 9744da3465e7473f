package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.assertUndelivered;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closing mailboxes, and messages that cannot be delivered: none is lost in silence. */
class CloseTest extends OnEveryRoute {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCloseThatIgnoresLossesStillDeliversTheRest(boolean wholeProcess) throws Exception {
        sender.ignoreLossesAtClose();
        Mailbox leaver = there.enroll();
        Transfer<Void> lost = sender.sendConfirmedAsync(leaver.address(), TAG, nativePayload(1, SMALL));
        leaver.close();
        sender.sendAsync(to, TAG, nativePayload(2, LARGE));

        if (wholeProcess && route != Route.SAME_PROCESS) {
            here.close();
        } else {
            sender.close();
        }

        assertNext(receiver, 2, LARGE);
        assertThatThrownBy(lost::await).isInstanceOf(ToclException.class);
    }

    @Test
    void whatWasSentBeforeACloseIsReceivedAfterIt() throws Exception {
        sender.send(to, TAG, payload(1, SMALL));
        sender.sendAsync(to, TAG, nativePayload(2, LARGE));
        sender.send(to, TAG, loanOf(here, 3, MIB));
        sender.close();
        sender.close();
        assertNext(receiver, from, TAG, 1, SMALL);
        assertNext(receiver, from, TAG, 2, LARGE);
        assertNext(receiver, from, TAG, 3, MIB);
    }

    @Test
    void aCloseFailsOpenReceives() {
        Transfer<Envelope> receive = receiver.receiveIntoAsync(from, TAG, buffer(SMALL));
        Transfer<Envelope> probe = receiver.probeAsync(Address.ANY, ANY_TAG);
        List<Task<Void>> blocked = Stream.of(Threads.values())
                .map(threads -> cluster.run(threads, () -> receiver.receive(Address.ANY, TAG)))
                .toList();
        blocked.forEach(Task::assertWaits);
        receiver.close();
        assertRefused(() -> receive.await(PATIENCE), "closed");
        assertRefused(() -> probe.await(PATIENCE), "closed");
        blocked.forEach(task -> assertRefused(task::await, "closed"));
    }

    @Test
    void aCloseDropsUnreadMessages() throws Exception {
        deliver(TAG, 1, KIB);
        deliver(TAG, 2, LARGE);
        assertThat(counter(there, "mailboxes.queued.bytes")).isGreaterThanOrEqualTo(KIB);
        receiver.close();
        until(
                "their memory is free",
                () -> counter(there, "mailboxes.queued.bytes") + counter(there, "late.bytes") == 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void aSendToAClosedMailboxIsReportedOnce(int size) throws Exception {
        receiver.close();
        assertUndelivered(sender, to, size);
        Traffic.exchange(sender, there.enroll());
        sender.flush(PATIENCE);
    }

    @Test
    void aSendToAMailboxThatNeverExistedIsReported() {
        assertUndelivered(sender, new Address(to.host(), to.process(), to.thread() + 1_000_000), SMALL);
        assertUndelivered(sender, new Address(to.host(), to.process(), -1), SMALL);
    }

    @Test
    void aProcessThatNeverExistedIsReported() {
        Address nobody = new Address(to.host(), to.process() ^ 0x5555_5555L, 1);
        assertUndelivered(sender, nobody, SMALL);
        assertThatThrownBy(() -> sender.poll(nobody, TAG, PATIENCE)).isInstanceOf(PeerLostException.class);
    }

    @Test
    void withoutAFlushTheCloseReports() {
        receiver.close();
        assertRefused(() -> {
            sender.send(to, TAG, payload(1, SMALL));
            sender.close();
        });
        Mailbox forgotten = here.enroll();
        assertRefused(() -> {
            forgotten.send(to, TAG, payload(2, SMALL));
            here.close();
        });
    }

    @Test
    void onlyTheMailboxThatSentItHearsOfALoss() throws Exception {
        cluster.allowUndelivered();
        Mailbox closed = there.enroll();
        closed.close();
        Mailbox unlucky = here.enroll();
        assertRefused(() -> {
            unlucky.send(closed.address(), TAG, payload(1, SMALL));
            assertThat(catchThrowable(() -> deliver(TAG, 2, SMALL))).isNull();
            unlucky.flush(PATIENCE);
        });
    }
}
