package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.testing.Payloads;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Borrowed memory and received messages: who holds them, and for how long. */
class LoanTest extends OnEveryRoute {
    @Override
    Map<String, String> settings() {
        return Map.of("tocl.shm.size", "8MiB");
    }

    @Test
    void loansAndMessagesAreNativeAlignedAndWritable() throws Exception {
        for (int size : new int[] {1, 13, KIB + 1, MIB}) {
            deliver(TAG, 1, size);
            try (Loan loan = here.borrow(size);
                    Message message = receiver.receive(from, TAG)) {
                for (MemorySegment segment : List.of(loan.segment(), message.segment())) {
                    assertThat(segment.byteSize()).isEqualTo(size);
                    assertThat(segment.isNative()).isTrue();
                    assertThat(segment.isReadOnly()).isFalse();
                    assertThat(segment.address() % Long.BYTES).isZero();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, MIB})
    void aSentLoanIsGoneAndClosingItDoesNoHarm(int size) throws Exception {
        Loan loan = loanOf(here, 1, size);
        sender.send(to, TAG, loan, PATIENCE);
        assertRefused(loan::segment);
        assertRefused(() -> sender.send(to, TAG, loan));
        loan.close();
        sender.send(to, TAG, loanOf(here, 2, size));
        assertNext(receiver, 1, size);
        assertNext(receiver, 2, size);
    }

    @Test
    void aSecondCloseDoesNotFreeTheNextHoldersMemory() throws Exception {
        Loan first = here.borrow(KIB);
        first.close();
        try (Loan second = loanOf(here, 2, KIB)) {
            first.close();
            loanOf(here, 3, KIB).close();
            assertPayload(second.segment(), 2, KIB);
        }
        assertRefused(first::segment);
        assertRefused(() -> sender.send(to, TAG, first));
    }

    @Test
    void aClosedMessageRefusesAccess() throws Exception {
        deliver(TAG, 1, SMALL);
        Message message = receiver.receive(from, TAG);
        message.close();
        message.close();
        assertRefused(message::segment);
        assertRefused(message::toByteArray);
    }

    @Test
    void aRefusedSendLeavesTheLoanWithTheCaller() throws Exception {
        Loan loan = loanOf(here, 1, MIB);
        assertRefused(() -> sender.send(to, -2, loan));
        assertRefused(() -> sender.send(Address.ANY, TAG, loan));
        sender.send(to, TAG, loan);
        assertNext(receiver, 1, MIB);
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL, MIB})
    void aChangedMessageGoesOnToAThirdProcessAndBack(int size) throws Exception {
        Mailbox third = cluster.join(route).enroll();
        sender.send(to, TAG, loanOf(here, 1, size));
        changeAndForward(receiver, 1, size, third.address());
        changeAndForward(third, 2, size, from);
        assertNext(sender, third.address(), TAG, 3, size);
        until("the buffer is back in its pool", () -> counter(here, "shm.lent.bytes") == 0);
    }

    @Test
    void aMessageOutlivesItsMailboxAndOtherTraffic() throws Exception {
        sender.send(to, TAG, payload(1, SMALL));
        sender.send(to, TAG, loanOf(here, 2, MIB));
        try (Message small = receiver.receive(from, TAG);
                Message large = receiver.receive(from, TAG)) {
            cluster.run(() -> Traffic.sendMixed(here, sender, to, 100));
            Traffic.receiveMixed(receiver, from, 100);
            cluster.awaitThreads();
            receiver.close();
            assertPayload(small.segment(), 1, SMALL);
            assertPayload(large.segment(), 2, MIB);
        }
    }

    @Test
    void buffersReturnToThePoolByThemselves() throws Exception {
        cluster.run(() -> {
            for (int i = 0; i < 24; i++) {
                sender.send(to, TAG, loanOf(here, i, MIB));
            }
        });
        Traffic.receiveAll(receiver, from, MIB, 24);
        cluster.awaitThreads();
    }

    @Test
    void closingAMailboxReturnsTheLoansThatItNeverRead() throws Exception {
        sender.send(to, TAG, loanOf(here, 1, MIB));
        sender.flush(PATIENCE);
        receiver.close();
        until("the buffer is back in its pool", () -> counter(here, "shm.lent.bytes") == 0);
    }

    @Test
    void anEmptyPoolMakesBorrowWaitButNotPlainSends() throws Exception {
        Traffic.pass(sender, receiver, SMALL);
        List<Loan> held = new CopyOnWriteArrayList<>();
        Task<Void> hoarder = cluster.run(() -> {
            while (held.size() <= 8) {
                held.add(here.borrow(MIB));
            }
        });
        Awaitility.await("the pool runs out")
                .pollInterval(MOMENT)
                .during(MOMENT.multipliedBy(4))
                .atMost(PATIENCE)
                .until(unchanged(held));
        hoarder.assertWaitsUntilInterrupted();

        Traffic.exchange(sender, receiver);
        cluster.run(() -> sender.send(to, TAG, payload(1, LARGE)));
        MemorySegment into = buffer(LARGE);
        receiver.receiveInto(from, TAG, into);
        assertPayload(into, 1, LARGE);

        Task<Loan> next = cluster.call(Threads.VIRTUAL, () -> here.borrow(MIB));
        next.assertWaits();
        held.forEach(Loan::close);
        next.await().close();
    }

    @Test
    void aRequestThatCanNeverFitNamesTheSetting() {
        assertRefused(() -> here.borrow(8 * MIB + 1), "tocl.shm.size");
        assertRefused(() -> here.borrow(Long.MAX_VALUE), "tocl.shm.size");
        assertRefused(() -> here.borrow(-1), "-1");
    }

    private static Callable<Boolean> unchanged(List<Loan> held) {
        AtomicInteger last = new AtomicInteger();
        return () -> !held.isEmpty() && last.getAndSet(held.size()) == held.size();
    }

    private static void changeAndForward(Mailbox mailbox, long seed, int size, Address next)
            throws InterruptedException {
        try (Message message = mailbox.receive(Address.ANY, TAG)) {
            assertPayload(message.segment(), seed, size);
            Payloads.write(message.segment(), seed + 1);
            mailbox.send(next, TAG, message);
            assertRefused(message::toByteArray);
        }
    }
}
