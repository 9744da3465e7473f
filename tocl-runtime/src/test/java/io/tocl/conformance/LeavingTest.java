package io.tocl.conformance;

import static io.tocl.Mailbox.ANY_TAG;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.assertUndelivered;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A process that leaves the cluster in good order. */
@ParameterizedClass(name = "{0}")
@EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SAME_PROCESS")
class LeavingTest extends TwoEnds {
    @Parameter
    Route route;

    @Override
    Route route() {
        return route;
    }

    @Test
    void whatItDeliveredIsReceivedAndThenItIsLost() throws Exception {
        Traffic.sendMixed(here, sender, to, 60);
        sender.sendAsync(to, TAG + 1, nativePayload(1, LARGE));
        here.close();
        Traffic.receiveMixed(receiver, from, 60);
        assertNext(receiver, from, TAG + 1, 1, LARGE);
        assertThatThrownBy(() -> receiver.receive(from, ANY_TAG)).isInstanceOf(PeerLostException.class);
        assertThatThrownBy(() -> receiver.send(from, TAG, number(1))).isInstanceOf(PeerLostException.class);
        assertThat(receiver.poll(Address.ANY, ANY_TAG, MOMENT)).isNull();
    }

    @Test
    void aReceiveThatNamesItEndsEvenIfTheyNeverTalked() {
        Task<Void> receive = cluster.run(() -> receiver.receive(from, TAG));
        receive.assertWaits();
        here.close();
        assertThatThrownBy(receive::await).isInstanceOf(PeerLostException.class);
    }

    @Test
    void aFirstSendAfterItLeftIsReported() {
        there.close();
        assertUndelivered(sender, to, SMALL);
    }

    @Test
    void whatItReceivedBeforeItLeftCountsAsDelivered() throws Exception {
        sender.send(to, TAG, payload(1, SMALL));
        assertNext(receiver, 1, SMALL);
        there.close();
        sender.flush(PATIENCE);
    }

    @Test
    void itsLoanCanBeReadAndSentOnAfterwards() throws Exception {
        sender.send(to, TAG, loanOf(here, 1, MIB));
        Message held = receiver.receive(from, TAG);
        here.close();
        assertThatThrownBy(() -> receiver.receive(from, TAG)).isInstanceOf(PeerLostException.class);
        assertPayload(held.segment(), 1, MIB);
        Mailbox third = cluster.join(route).enroll();
        receiver.send(third.address(), TAG, held);
        assertNext(third, 1, MIB);
    }

    @Test
    void theLoansThatItHeldReturnToTheirPool() throws Exception {
        sender.send(to, TAG, loanOf(here, 1, MIB));
        assertPayload(receiver.receive(from, TAG).segment(), 1, MIB);
        there.close();
        until("the buffer is back in its pool", () -> counter(here, "shm.lent.bytes") == 0);
    }

    @Test
    void segmentsKeptPastItsCloseNeverCrashTheJvm() throws Exception {
        sender.send(to, TAG, loanOf(here, 1, MIB));
        sender.send(to, TAG, payload(2, SMALL));
        List<Loan> loans = List.of(receiver.receive(from, TAG), receiver.receive(from, TAG), there.borrow(MIB));
        List<MemorySegment> kept = loans.stream().map(Loan::segment).toList();
        there.close();
        here.close();
        for (MemorySegment segment : kept) {
            assertThat(catchThrowable(() -> segment.fill((byte) 1)))
                    .satisfiesAnyOf(
                            failure -> assertThat(failure).isNull(),
                            failure -> assertThat(failure).isInstanceOf(IllegalStateException.class));
        }
        loans.forEach(Loan::close);
    }

    @Test
    void itsCloseEndsItsOwnThreadsInMidTraffic() throws Exception {
        cluster.allowUndelivered();
        Traffic.exchange(sender, receiver);
        MemorySegment data = nativePayload(1, MIB);
        Task<Void> sending = cluster.run(() -> {
            while (true) {
                sender.send(to, TAG, data);
            }
        });
        Task<Void> receiving = cluster.run(() -> {
            MemorySegment into = buffer(MIB);
            while (true) {
                receiver.receiveInto(from, TAG, into);
            }
        });
        receiving.assertWaits();
        there.close();
        assertRefused(receiving::await, "closed");
        assertRefused(sending::await);
    }
}
