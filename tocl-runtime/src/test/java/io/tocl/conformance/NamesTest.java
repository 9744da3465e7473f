package io.tocl.conformance;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.Test;

/** Names and addresses. */
class NamesTest extends OnEveryRoute {
    @Test
    void aLookupWaitsForTheName() throws Exception {
        Task<Address> lookup = cluster.call(Threads.VIRTUAL, () -> here.lookup("late", PATIENCE));
        lookup.assertWaits();
        Mailbox late = there.enroll("late", Map.of("role", "shard", "note", "two\nlines = one value"));
        assertThat(lookup.await()).isEqualTo(late.address());
        assertThat(here.lookup("late", Duration.ZERO)).isEqualTo(late.address());
        Traffic.exchange(sender, late);
    }

    @Test
    void aLookupOfAMissingNameTimesOutOrIsInterrupted() {
        assertThatThrownBy(() -> here.lookup("nobody", MOMENT))
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessageContaining("nobody");
        cluster.run(() -> here.lookup("nobody", PATIENCE)).assertWaitsUntilInterrupted();
    }

    @Test
    void aNameIsTakenUntilItsMailboxCloses() throws Exception {
        Mailbox first = there.enroll("unique");
        assertRefused(() -> here.enroll("unique"), "unique");
        assertThat(here.lookup("unique", PATIENCE)).isEqualTo(first.address());
        first.close();
        Address second = there.enroll("unique").address();
        assertThat(second).isNotEqualTo(first.address());
        until(
                "the name leads to its new holder",
                () -> here.lookup("unique", PATIENCE).equals(second));
    }

    @Test
    void ofManyWhoWantANameOneGetsIt() throws Exception {
        CyclicBarrier start = new CyclicBarrier(6);
        Queue<Throwable> refusals = new ConcurrentLinkedQueue<>();
        for (Tocl tocl : List.of(here, there, here, there, here, there)) {
            cluster.run(() -> {
                start.await();
                Optional.ofNullable(catchThrowable(() -> tocl.enroll("prize"))).ifPresent(refusals::add);
            });
        }
        cluster.awaitThreads();
        assertThat(refusals).hasSize(5).hasOnlyElementsOfType(ToclException.class);
    }

    @Test
    void addressesShowTheRouteAndAreNeverGivenOutTwice() {
        assertThat(from.host() != to.host()).isEqualTo(route.crossesHosts());
        assertThat(from.process() == to.process()).isEqualTo(route == Route.SAME_PROCESS);
        List<Address> addresses = new ArrayList<>(List.of(Address.ANY, from, to));
        for (int i = 0; i < 100; i++) {
            try (Mailbox brief = here.enroll()) {
                addresses.add(brief.address());
            }
        }
        assertThat(addresses).doesNotHaveDuplicates();
    }
}
