package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Loans that many read. */
class ShareTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Holds a message until it is killed. */
    public static final class Hoarder implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Message held = tocl.enroll("hoarder").receive(Address.ANY, TAG);
            Program.sayAndStay("holds " + held.segment().byteSize());
        }
    }

    @ParameterizedTest
    @EnumSource(Route.class)
    void eachShareArrivesAndCanBeSentOn(Route route) throws Exception {
        Tocl owner = cluster.join(route);
        Mailbox sender = owner.enroll();
        List<Mailbox> readers = cluster.mailboxes(route, 2);
        for (int size : new int[] {0, SMALL, MIB}) {
            List<Loan> loans = owner.share(nativePayload(size, size), 2);
            sender.send(readers.get(0).address(), TAG, loans.get(0));
            sender.send(readers.get(1).address(), TAG, loans.get(1));
            assertNext(readers.get(0), size, size);
            readers.get(1).send(sender.address(), TAG, readers.get(1).receive(Address.ANY, TAG));
            assertNext(sender, size, size);
        }
        assertThat(counter(owner, "shm.lent.bytes")).isZero();
    }

    @Test
    void readersOnAHostHoldOneBufferUntilTheLastLetsGo() throws Exception {
        Tocl owner = cluster.join(Route.SAME_HOST);
        Mailbox sender = owner.enroll();
        List<Mailbox> readers = cluster.mailboxes(Route.SAME_HOST, 3);
        List<Loan> loans = owner.share(nativePayload(1, MIB), 3);
        for (int i = 0; i < 3; i++) {
            assertThat(loans.get(i).segment().isReadOnly()).isTrue();
            sender.send(readers.get(i).address(), TAG, loans.get(i));
        }
        for (Mailbox reader : readers) {
            try (Message message = reader.receive(Address.ANY, TAG)) {
                assertThat(counter(owner, "shm.lent.bytes")).isBetween((long) MIB, MIB + 1024L);
                owner.share(nativePayload(2, MIB), 1).getFirst().close();
                assertThat(message.segment().isReadOnly()).isTrue();
                assertPayload(message.segment(), 1, MIB);
            }
        }
        assertThat(counter(owner, "shm.lent.bytes")).isZero();
    }

    @Test
    void aShareOutlastsItsOwner() throws Exception {
        Tocl owner = cluster.join(Route.SAME_HOST);
        Tocl other = cluster.join(Route.SAME_HOST);
        Mailbox reader = other.enroll();
        Mailbox sender = owner.enroll();
        sender.send(reader.address(), TAG, owner.share(nativePayload(1, MIB), 1).getFirst());
        sender.send(reader.address(), TAG, owner.borrow(4 * MIB));
        try (Message shared = reader.receive(Address.ANY, TAG)) {
            Message witness = reader.receive(Address.ANY, TAG);
            MemorySegment unneeded = witness.segment();
            witness.close();
            owner.close();
            until(
                    "the reader unmaps what it does not need",
                    () -> !unneeded.scope().isAlive());
            assertPayload(shared.segment(), 1, MIB);
        }
    }

    @Test
    void theShareOfAKilledReaderComesBack() throws Exception {
        cluster.allowUndelivered();
        Child child = cluster.child(Route.SAME_HOST, Hoarder.class).start();
        Tocl owner = cluster.join(Route.SAME_HOST);
        owner.enroll()
                .send(
                        owner.lookup("hoarder", PATIENCE),
                        TAG,
                        owner.share(buffer(MIB), 1).getFirst());
        child.awaitLine("holds " + MIB);
        assertThat(counter(owner, "shm.lent.bytes")).isGreaterThan(MIB);

        child.kill();

        until("the buffer is free", () -> counter(owner, "shm.lent.bytes") == 0);
    }

    @Test
    void aFullPoolGivesNoneAndBadInputIsRefused() throws Exception {
        cluster.set("tocl.shm.size", "8MiB");
        Tocl tocl = cluster.join(Route.SAME_HOST);
        assertThat(tocl.share(buffer(16 * MIB), 2)).isEmpty();
        List<Loan> first = tocl.share(buffer(4 * MIB), 2);
        assertThat(tocl.share(buffer(4 * MIB), 2)).isEmpty();
        first.forEach(Loan::close);
        tocl.borrow(4 * MIB).close();

        assertRefused(() -> tocl.share(buffer(1), 0), "1 to 65536");
        Arena arena = Arena.ofShared();
        MemorySegment gone = arena.allocate(1);
        arena.close();
        assertRefused(() -> tocl.share(gone, 1), "closed");
        assertThat(counter(tocl, "shm.lent.bytes")).isZero();
    }
}
