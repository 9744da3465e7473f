package io.tocl.group;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Tocl;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How a group forms, or fails to. */
class JoinTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aNameServesOneGroupAfterAnotherAndNothingIsLeft() throws Exception {
        List<Tocl> processes = Teams.processes(cluster, "a1 a2 b1");
        for (int i = 0; i < 3; i++) {
            int rank = i;
            cluster.run(() -> {
                for (long round = 0; round < 15; round++) {
                    try (Group group = Group.join(processes.get(rank), "again", rank, 3, PATIENCE)) {
                        assertThat(group.allReduce(round, Reduction.LONG_SUM)).isEqualTo(3 * round);
                    }
                }
            });
        }
        cluster.awaitThreads();
        until("all mailboxes are closed", () -> processes.stream().allMatch(p -> counter(p, "mailboxes.open") == 0));
    }

    @Test
    void processesThatWereStartedTogetherUseTheirRanks() throws Exception {
        cluster.set("tocl.ranks", "2");
        for (int i = 0; i < 2; i++) {
            cluster.set("tocl.rank", Integer.toString(i));
            Tocl tocl = cluster.join(Route.SAME_HOST);
            cluster.run(() -> {
                try (Group group = Group.join(tocl, "world", ChronoUnit.FOREVER.getDuration())) {
                    assertThat(List.of(group.rank(), group.size())).containsExactly(tocl.rank(), 2);
                }
            });
        }
        cluster.awaitThreads();
    }

    @Test
    void aTimeoutNamesWhoIsMissing() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        assertThatThrownBy(() -> Group.join(tocl, "team", 1, 4, MOMENT))
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessageContaining("rank 0 did not join");
        assertThatThrownBy(() -> Group.join(tocl, "team", 0, 4, MOMENT))
                .isInstanceOf(ToclTimeoutException.class)
                .hasMessage("the group 'team' was not complete within 30 ms: ranks 1, 2, 3 did not join");
        assertThat(counter(tocl, "mailboxes.open")).isZero();
    }

    @Test
    void wrongApplicantsAreRefusedAndOneThatGivesUpIsReplaced() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Task<Group> first = cluster.call(Threads.VIRTUAL, () -> Group.join(tocl, "team", 0, 3, PATIENCE));
        assertRefused(() -> Group.join(tocl, "team", 1, 2, PATIENCE), "size 3, not 2");
        assertRefused(() -> Group.join(tocl, "team", 0, 3, PATIENCE), "member 0", "team");
        assertThatThrownBy(() -> Group.join(tocl, "team", 2, 3, Duration.ofMillis(100)))
                .isInstanceOf(ToclTimeoutException.class);

        List<Task<Group>> rivals = List.of(
                cluster.call(Threads.VIRTUAL, () -> Group.join(tocl, "team", 1, 3, PATIENCE)),
                cluster.call(Threads.VIRTUAL, () -> Group.join(tocl, "team", 1, 3, PATIENCE)));
        until("one is refused", () -> rivals.stream().anyMatch(Task::isDone));
        int loser = rivals.get(0).isDone() ? 0 : 1;
        assertRefused(rivals.get(loser)::await, "has taken that rank");

        Group last = Group.join(tocl, "team", 2, 3, PATIENCE);
        for (Group group : List.of(first.await(), rivals.get(1 - loser).await())) {
            cluster.run(() -> group.allReduce(group.rank(), Reduction.LONG_SUM));
        }
        assertThat(last.allReduce(2, Reduction.LONG_SUM)).isEqualTo(3);
    }

    @Test
    void badArgumentsAreRefused() {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        assertRefused(() -> Group.join(tocl, "", 0, 1, PATIENCE), "name");
        assertRefused(() -> Group.join(tocl, "team", 0, 0, PATIENCE), "1 to 65536");
        assertRefused(() -> Group.join(tocl, "team", 2, 2, PATIENCE), "0 to 1", "not 2");
        assertRefused(() -> Group.join(tocl, "team", -1, 2, PATIENCE), "not -1");
    }
}
