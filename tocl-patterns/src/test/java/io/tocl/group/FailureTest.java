package io.tocl.group;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A member dies, leaves, fails or disagrees, and nobody hangs. */
class FailureTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** The last of five ranks. It takes part in rounds of all operations until it is killed. */
    public static final class Victim implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Group group = Group.join(tocl, "team", 4, 5, PATIENCE);
            MemorySegment memory = buffer(2 * MIB);
            round(group, memory);
            System.out.println("playing");
            while (true) {
                round(group, memory);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "c"})
    void aMemberIsKilledAmidTheOperations(String host) throws Exception {
        List<Tocl> processes = Teams.processes(cluster, "a1 a2 b1 b1");
        cluster.set("tocl.host", host);
        Child victim = cluster.child(Route.SAME_HOST, Victim.class).start();
        for (Group group : Teams.form(cluster, processes, 5)) {
            cluster.run(() -> {
                MemorySegment memory = buffer(2 * MIB);
                assertThatThrownBy(() -> {
                            while (true) {
                                round(group, memory);
                            }
                        })
                        .isInstanceOf(PeerLostException.class)
                        .hasMessageContaining("of the group 'team'");
                assertThatThrownBy(group::barrier).isInstanceOf(PeerLostException.class);
            });
        }
        victim.awaitLine("playing");
        victim.kill();
        cluster.awaitThreads();
    }

    @ParameterizedTest
    @CsvSource({"false, 8", "true, 8", "false, 500000", "true, 500000"})
    void eachOperationFailsForThoseWhoNeedAMemberThatHasLeft(boolean talkedBefore, int bytes) throws Exception {
        List<Tocl> processes = Teams.processes(cluster, "a1 a1 a2 b1 b1");
        List<Teams.Part> needAll = List.of(
                Group::barrier,
                group -> group.broadcast(buffer(bytes), 2),
                group -> group.scatter(buffer(5L * bytes), buffer(bytes), 2),
                group -> group.allGather(buffer(bytes), buffer(5L * bytes)),
                group -> group.allReduce(buffer(bytes), Reduction.LONG_SUM),
                group -> group.allToAll(buffer(5L * bytes), buffer(5L * bytes)),
                group -> {
                    group.reduce(buffer(bytes), Reduction.LONG_SUM, 4);
                    group.broadcast(buffer(1), 4);
                });
        for (Teams.Part part : needAll) {
            Teams.play(cluster, Teams.form(cluster, processes, 5), group -> {
                if (talkedBefore) {
                    group.allToAll(buffer(10_000), buffer(10_000));
                }
                if (group.rank() != 2) {
                    assertThatThrownBy(() -> part.play(group)).isInstanceOf(PeerLostException.class);
                }
            });
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void whatAMemberSentBeforeItLeftIsStillReceived(Route route) throws Exception {
        List<Group> groups = Teams.form(cluster, List.of(cluster.join(route), cluster.join(route)), 2);
        for (int i = 0; i < 100; i++) {
            groups.get(0).broadcast(nativePayload(i, 100), 0);
        }
        groups.get(0).close();

        MemorySegment data = buffer(100);
        for (int i = 0; i < 100; i++) {
            groups.get(1).broadcast(data, 0);
            assertPayload(data, i, 100);
        }
        assertThatThrownBy(() -> groups.get(1).broadcast(data, 0))
                .isInstanceOf(PeerLostException.class)
                .hasMessage("member 0 of the group 'team' has left");
        assertRefused(groups.get(0)::barrier, "closed");
    }

    @Test
    void aGoodbyeWaitsForAFullMailbox() throws Exception {
        cluster.set("tocl.mailbox.size", "4KiB");
        cluster.set("tocl.close.timeout", "1ms");
        List<Group> groups = Teams.form(cluster, "a1 a1");
        Task<Void> flood = cluster.run(() -> {
            while (true) {
                groups.get(0).broadcast(buffer(1000), 0);
            }
        });
        groups.get(1).broadcast(buffer(1000), 0);
        flood.assertWaitsUntilInterrupted();

        assertThatThrownBy(() -> {
                    while (true) {
                        groups.get(1).broadcast(buffer(1000), 0);
                    }
                })
                .hasMessage("member 0 of the group 'team' was interrupted");
    }

    @Test
    void theCauseReachesMembersThatNeverTalkedToTheFailedOne() throws Exception {
        List<Group> groups = Teams.form(cluster, "a1 a2 b1 b2");
        Combiner faulty = new Combiner() {
            @Override
            public int elementBytes() {
                return 1;
            }

            @Override
            public void combine(MemorySegment into, MemorySegment from) {
                throw new ArithmeticException("overflow");
            }
        };
        List<Task<Throwable>> outcomes = new ArrayList<>();
        for (Group group : groups) {
            outcomes.add(cluster.call(
                    Threads.PLATFORM,
                    () -> catchThrowable(() -> {
                        group.barrier();
                        group.allReduce(buffer(8), group.rank() == 0 ? faulty : ignoring());
                    })));
        }
        assertThat(outcomes.getFirst().await()).isInstanceOf(ArithmeticException.class);
        for (Task<Throwable> outcome : outcomes.subList(1, 4)) {
            assertThat(outcome.await())
                    .isInstanceOf(PeerLostException.class)
                    .hasMessage("member 0 of the group 'team' has failed: java.lang.ArithmeticException: overflow");
        }
    }

    @Test
    void aCloseEndsAWaitAndASecondThreadIsRefused() throws Exception {
        List<Group> groups = Teams.form(cluster, "a1 a2");
        Group group = groups.getFirst();
        List<Task<Void>> both = List.of(cluster.run(group::barrier), cluster.run(group::barrier));
        until("one is refused", () -> both.stream().anyMatch(Task::isDone));
        int refused = both.get(0).isDone() ? 0 : 1;
        assertRefused(both.get(refused)::await, "another thread");

        group.close();

        assertRefused(both.get(1 - refused)::await, "member 0", "closed");
        groups.get(1).close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a1 a2", "a1 b1", "a1 a2 a3"})
    void aCloseEndsASendThatIsNotTaken(String layout) throws Exception {
        cluster.set("tocl.late.budget", "0");
        cluster.set("tocl.mailbox.size", "4KiB");
        List<Group> groups = Teams.form(cluster, layout);
        MemorySegment data = buffer(Plan.CHUNK_BYTES);
        Task<Void> flood = cluster.run(() -> assertRefused(
                () -> {
                    while (true) {
                        groups.getFirst().broadcast(data, 0);
                    }
                },
                "member 0",
                "closed"));
        flood.assertWaits();

        groups.getFirst().close();

        flood.await();
        Teams.play(
                cluster,
                groups.subList(1, groups.size()),
                group -> assertThatThrownBy(() -> {
                            while (true) {
                                group.broadcast(buffer(Plan.CHUNK_BYTES), 0);
                            }
                        })
                        .isInstanceOf(PeerLostException.class));
    }

    @Test
    void membersThatDisagreeAreTold() throws Exception {
        List<Tocl> processes = Teams.processes(cluster, "a1 a2");
        assertTold(processes, "allReduce", g -> {
            if (g.rank() == 0) {
                g.barrier();
            } else {
                g.allReduce(1, Reduction.LONG_SUM);
            }
        });
        String otherArguments = "another length, root or combiner";
        assertTold(
                processes,
                otherArguments,
                g -> g.allReduce(1, g.rank() == 0 ? Reduction.LONG_SUM : Reduction.LONG_MAX));
        assertTold(processes, otherArguments, g -> g.broadcast(buffer((2L - g.rank()) * Plan.CHUNK_BYTES), 0));
        assertTold(processes, otherArguments, g -> g.broadcast(buffer(16 - g.rank()), 0));
    }

    @Test
    void aRefusedCallChangesNothing() throws Exception {
        Teams.play(cluster, Teams.form(cluster, "a1 a2"), group -> {
            MemorySegment eight = buffer(8);
            assertRefused(() -> group.broadcast(eight, 2), "root", "0 to 1");
            assertRefused(() -> group.broadcast(eight.asReadOnly(), 1 - group.rank()), "read-only");
            assertRefused(() -> group.gather(eight, buffer(17), group.rank()), "2 blocks of 8");
            assertRefused(() -> group.scatter(eight, eight, group.rank()), "2 blocks of 8");
            assertRefused(() -> group.allReduce(buffer(12), Reduction.LONG_SUM), "whole number");
            assertRefused(() -> group.allReduce(1, Reduction.DOUBLE_SUM), "DOUBLE_SUM", "LONG");
            assertRefused(() -> group.allToAll(eight, eight), "in place");
            assertRefused(() -> group.allToAll(buffer(7), buffer(7)), "equal blocks");
            Thread.currentThread().interrupt();
            assertThatThrownBy(group::barrier).isInstanceOf(InterruptedException.class);

            assertThat(group.allReduce(1, Reduction.LONG_SUM)).isEqualTo(2);
        });
    }

    private void assertTold(List<Tocl> processes, String words, Teams.Part part) throws Exception {
        List<String> complaints = new CopyOnWriteArrayList<>();
        Teams.play(cluster, Teams.form(cluster, processes, 2), group -> {
            Throwable failure = catchThrowable(() -> {
                part.play(group);
                group.barrier();
            });
            assertThat(failure).isInstanceOf(ToclException.class);
            complaints.add(failure.getMessage());
        });
        assertThat(complaints).anyMatch(text -> text.contains(words) && text.contains("same calls in the same order"));
    }

    private static Combiner ignoring() {
        return new Combiner() {
            @Override
            public int elementBytes() {
                return 1;
            }

            @Override
            public void combine(MemorySegment into, MemorySegment from) {}
        };
    }

    private static void round(Group group, MemorySegment memory) throws InterruptedException {
        group.barrier();
        group.broadcast(memory, 0);
        group.allReduce(memory, Reduction.LONG_XOR);
        group.allToAll(memory.asSlice(0, 500_000), memory.asSlice(MIB, 500_000));
    }
}
