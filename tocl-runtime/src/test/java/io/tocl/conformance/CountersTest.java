package io.tocl.conformance;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Traffic.TAG;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.testing.Payloads;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;

/** The counters, and through them the way that a message really took. */
class CountersTest extends OnEveryRoute {
    @Test
    void theyAreASortedSnapshot() throws Exception {
        Map<String, Long> before = here.counters();
        assertThat(List.copyOf(before.keySet())).isSorted();
        Mailbox extra = here.enroll();
        assertThat(counter(here, "mailboxes.open")).isEqualTo(before.get("mailboxes.open") + 1);
        extra.close();
        assertThat(counter(here, "mailboxes.open")).isEqualTo(before.get("mailboxes.open"));
        Traffic.exchange(sender, receiver);
        assertThat(counter(here, "peers.open")).isEqualTo(route == Route.SAME_PROCESS ? 0 : 1);
        assertThat(counter(here, "peers.lost")).isZero();
    }

    @Test
    void aLargeMessageTakesItsRoute() throws Exception {
        Traffic.passUnattended(sender, receiver, LARGE);
        long onRails = there.counters().entrySet().stream()
                .filter(entry -> entry.getKey().matches("rail\\.\\d+\\.received\\.bytes"))
                .mapToLong(Map.Entry::getValue)
                .sum();
        boolean direct = route == Route.SAME_HOST && OS.LINUX.isCurrentOs();
        assertThat(onRails >= LARGE).as("it came on rails").isEqualTo(route.crossesHosts());
        assertThat(counter(there, "shm.direct.bytes") > 0)
                .as("it was read across spaces")
                .isEqualTo(direct);
        if (route == Route.SAME_HOST_PORTABLE) {
            assertThat(counter(there, "shm.copied.bytes")).isPositive();
        }
    }

    @Test
    void aSenderThatWaitsHelpsToCopy() throws Exception {
        Traffic.pass(sender, receiver, LARGE);
        boolean shared = route != Route.SAME_PROCESS && !route.crossesHosts();
        assertThat(counter(there, "shm.copied.bytes")).isEqualTo(shared ? LARGE : 0);
        assertThat(counter(there, "shm.direct.bytes")).isZero();
    }

    @Test
    void aLoanIsNotCopiedWithinAHost() throws Exception {
        Loan loan = here.borrow(MIB);
        MemorySegment sendersView = loan.segment();
        assertThat(counter(here, "shm.lent.bytes"))
                .isGreaterThanOrEqualTo(MIB)
                .isLessThanOrEqualTo(counter(here, "shm.bytes"));
        sender.send(to, TAG, loan);
        Mailbox third = cluster.join(route).enroll();
        receiver.send(third.address(), TAG, receiver.receive(from, TAG));
        try (Message message = third.receive(to, TAG)) {
            Payloads.write(message.segment(), 1);
            assertThat(sendersView.mismatch(message.segment()) == -1)
                    .as("both see one memory")
                    .isEqualTo(!route.crossesHosts());
        }
        if (route != Route.SAME_PROCESS) {
            assertThat(counter(there, "shm.loans.received")).isEqualTo(route.crossesHosts() ? 0 : 1);
        }
    }
}
