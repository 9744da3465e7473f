package io.tocl.group;

import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Checks;
import io.tocl.testing.Cluster;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Waits;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A member is closed or interrupted amid random operations. Each that returns is right, and all members end. */
class RandomEndTest {
    private static final int SEEDS = 10;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest
    @CsvSource({"a1 a2 a1 a3, 64MiB", "a1 b1 a2 c1 a1, 0"})
    void nobodyHangsOrGetsWrongData(String layout, String lateBudget) throws Exception {
        cluster.set("tocl.late.budget", lateBudget);
        List<Tocl> processes = Teams.processes(cluster, layout);
        for (int seed = 0; seed < SEEDS; seed++) {
            endOne(Teams.form(cluster, processes, processes.size()), seed);
        }
        Waits.until(
                "all mailboxes close",
                () -> processes.stream().allMatch(p -> Checks.counter(p, "mailboxes.open") == 0));
    }

    private void endOne(List<Group> groups, long seed) throws Exception {
        Semaphore started = new Semaphore(0);
        List<Task<Throwable>> members = new ArrayList<>();
        for (Group group : groups) {
            members.add(cluster.call(
                    group.rank() % 2 == 0 ? Threads.VIRTUAL : Threads.PLATFORM,
                    () -> catchThrowable(() -> {
                        try (group) {
                            for (SplittableRandom script = new SplittableRandom(seed); ; ) {
                                started.release();
                                perform(group, script);
                            }
                        }
                    })));
        }
        SplittableRandom random = new SplittableRandom(~seed);
        int victim = random.nextInt(groups.size());
        boolean interrupt = random.nextBoolean();
        started.tryAcquire(random.nextInt(30), PATIENCE.toSeconds(), TimeUnit.SECONDS);
        if (interrupt) {
            members.get(victim).interrupt();
        } else {
            groups.get(victim).close();
        }
        for (int rank = 0; rank < groups.size(); rank++) {
            assertThat(members.get(rank).await())
                    .as("member %d with the seed %d", rank, seed)
                    .isInstanceOfAny(
                            rank != victim
                                    ? PeerLostException.class
                                    : interrupt ? InterruptedException.class : ToclException.class);
        }
    }

    private static void perform(Group group, SplittableRandom script) throws InterruptedException {
        int root = script.nextInt(group.size());
        int longs = new int[] {1, 3 * KIB, 150 * KIB}[script.nextInt(3)];
        int bytes = longs * Long.BYTES;
        long mark = script.nextInt();
        switch (script.nextInt(3)) {
            case 0 -> {
                MemorySegment data = nativePayload(mark + group.rank(), bytes);
                group.broadcast(data, root);
                assertPayload(data, mark + root, bytes);
            }
            case 1 -> {
                MemorySegment data = buffer(bytes)
                        .copyFrom(MemorySegment.ofArray(
                                LongStream.range(mark, mark + longs).toArray()));
                group.allReduce(data, Reduction.LONG_SUM);
                assertThat(data.toArray(JAVA_LONG_UNALIGNED))
                        .isEqualTo(LongStream.range(mark, mark + longs)
                                .map(each -> each * group.size())
                                .toArray());
            }
            default -> {
                MemorySegment all = buffer((long) bytes * group.size());
                group.allGather(nativePayload(mark + group.rank(), bytes), all);
                assertPayload(Blocks.block(all, root, bytes), mark + root, bytes);
            }
        }
    }
}
