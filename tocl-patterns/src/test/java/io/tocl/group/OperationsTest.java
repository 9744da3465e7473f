package io.tocl.group;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Payloads.write;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Threads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every operation gives the right bytes, on each side of each threshold, wherever the members are. */
class OperationsTest {
    /** An element of 12 bytes, which no chunk size is a multiple of. */
    private static final Combiner TRIPLES = new Combiner() {
        @Override
        public int elementBytes() {
            return 3 * Integer.BYTES;
        }

        @Override
        public void combine(MemorySegment into, MemorySegment from) {
            assertThat(into.byteSize() % elementBytes()).isZero();
            Reduction.INT_SUM.combine(into, from);
        }
    };

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest
    @ValueSource(strings = {"a1", "a1 a2", "a1 a2 a1 a3 a2", "a1 b1 c1", "a1 b1 a2 c1 b1 a1 d1 e1"})
    void allOperations(String layout) throws Exception {
        AtomicInteger arrivals = new AtomicInteger();
        Teams.play(cluster, Teams.form(cluster, layout), group -> {
            for (int round = 1; round <= 20; round++) {
                arrivals.incrementAndGet();
                group.barrier();
                assertThat(arrivals.get()).isGreaterThanOrEqualTo(round * group.size());
            }
            for (int root = 0; root < group.size(); root++) {
                for (int bytes : new int[] {0, 12, 6000}) {
                    broadcastAndReduce(group, root, bytes);
                    scatterAndGather(group, root, bytes);
                }
            }
            broadcastAndReduce(group, group.size() / 2, 3 * MIB + 12);
            scatterAndGather(group, group.size() - 1, 300 * KIB);
            for (int bytes : new int[] {0, 12, 6000, 72 * KIB}) {
                allReduce(group, bytes);
                allToAll(group, bytes);
            }
            allReduce(group, 3 * MIB + 12);
        });
    }

    @Test
    void hundredsOfThreadsInAFewProcesses() throws Exception {
        String layout = String.join(" ", Collections.nCopies(50, "a1 a2 b1 c1"));
        for (Group group : Teams.form(cluster, layout)) {
            cluster.run(Threads.VIRTUAL, () -> {
                try (group) {
                    assertThat(group.allReduce(group.rank(), Reduction.LONG_SUM))
                            .isEqualTo(199 * 100);
                    scatterAndGather(group, 77, 12);
                    broadcastAndReduce(group, 131, 6000);
                    allToAll(group, 4);
                }
            });
        }
        cluster.awaitThreads();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20_000})
    void allGetTheSameRounding(int count) throws Exception {
        Set<List<Double>> results = ConcurrentHashMap.newKeySet();
        Teams.play(cluster, Teams.form(cluster, "a1 b1 c1 a1 b1"), group -> {
            for (int round = 0; round < 3; round++) {
                double[] values = new SplittableRandom(group.rank())
                        .doubles(count)
                        .map(x -> Math.exp(40 * x))
                        .toArray();
                group.allReduce(MemorySegment.ofArray(values), Reduction.DOUBLE_SUM);
                results.add(Arrays.stream(values).boxed().toList());
            }
        });
        assertThat(results).hasSize(1);
    }

    @Test
    void confinedMemoryAndSingleNumbers() throws Exception {
        Teams.play(cluster, Teams.form(cluster, "a1 a2 a2 b1"), group -> {
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment data = write(arena.allocate(MIB + 8), group.rank());
                group.broadcast(data, 1);
                assertPayload(data, 1, MIB + 8);
                data.fill((byte) 0).set(JAVA_DOUBLE, MIB, group.rank());
                group.allReduce(data, Reduction.DOUBLE_SUM);
                assertThat(data.get(JAVA_DOUBLE, MIB)).isEqualTo(6);
            }
            assertThat(group.allReduce(1L << group.rank(), Reduction.LONG_OR)).isEqualTo(15);
            assertThat(group.allReduce(-0.5 * group.rank(), Reduction.DOUBLE_MIN))
                    .isEqualTo(-1.5);
        });
    }

    @Test
    void aBroadcastEntersAHostOnceAndIsSharedThere() throws Exception {
        int bytes = 8 * MIB;
        List<Tocl> processes = Teams.processes(cluster, "a1 b1 b2 b3 b4");
        List<Mailbox> users = processes.stream().map(Tocl::enroll).toList();
        Teams.play(cluster, Teams.form(cluster, processes, 5), group -> {
            MemorySegment data = nativePayload(group.rank(), bytes);
            group.broadcast(data, 0);
            assertPayload(data, 0, bytes);
        });

        Tocl root = processes.getFirst();
        assertThat(counter(root, "rail.0.sent.bytes") + counter(root, "rail.1.sent.bytes"))
                .isBetween((long) bytes, bytes * 3L / 2);
        assertThat(counter(processes.get(1), "shm.bytes"))
                .as("the leader's shared memory")
                .isLessThan(bytes);
        for (Tocl reader : processes.subList(2, 5)) {
            assertThat(counter(reader, "shm.loans.received")).isEqualTo(bytes / Plan.CHUNK_BYTES);
            assertThat(counter(reader, "shm.copied.bytes") + counter(reader, "shm.direct.bytes"))
                    .isZero();
        }
        assertThat(counter(processes.get(1), "shm.lent.bytes")).isZero();
        assertThat(users)
                .allSatisfy(user ->
                        assertThat(user.probe(Address.ANY, Mailbox.ANY_TAG)).isNull());
    }

    @Test
    void aBroadcastNeedsNoRoomInThePool() throws Exception {
        cluster.set("tocl.shm.size", "8MiB");
        List<Tocl> processes = Teams.processes(cluster, "a1 a2 a3");
        Tocl root = processes.getFirst();
        while (!root.share(buffer(Plan.CHUNK_BYTES), 1).isEmpty()) {
            assertThat(counter(root, "shm.lent.bytes")).isLessThan(8 * MIB);
        }
        Teams.play(cluster, Teams.form(cluster, processes, 3), group -> broadcastAndReduce(group, 0, 3 * MIB));
    }

    private static void broadcastAndReduce(Group group, int root, int bytes) throws InterruptedException {
        MemorySegment data = nativePayload(group.rank(), bytes);
        group.broadcast(group.rank() == root ? data.asReadOnly() : data, root);
        assertPayload(data, root, bytes);

        write(data, group.rank());
        group.reduce(group.rank() == root ? data : data.asReadOnly(), TRIPLES, root);
        if (group.rank() == root) {
            assertSum(data, group.size());
        }
    }

    private static void allReduce(Group group, int bytes) throws InterruptedException {
        MemorySegment data = MemorySegment.ofArray(payload(group.rank(), bytes));
        group.allReduce(data, TRIPLES);
        assertSum(data, group.size());
    }

    private static void scatterAndGather(Group group, int root, int bytes) throws InterruptedException {
        MemorySegment all = buffer((long) bytes * group.size());
        MemorySegment atRoot = group.rank() == root ? all : MemorySegment.NULL;
        MemorySegment block = nativePayload(group.rank(), bytes);
        group.gather(block, atRoot, root);
        if (group.rank() == root) {
            IntStream.range(0, group.size()).forEach(i -> assertPayload(Blocks.block(all, i, bytes), i, bytes));
        }
        group.scatter(atRoot, block.fill((byte) 0), root);
        assertPayload(block, group.rank(), bytes);

        group.allGather(block, all.fill((byte) 0));
        IntStream.range(0, group.size()).forEach(i -> assertPayload(Blocks.block(all, i, bytes), i, bytes));
    }

    private static void allToAll(Group group, int bytes) throws InterruptedException {
        MemorySegment out = buffer((long) bytes * group.size());
        MemorySegment in = buffer(out.byteSize());
        for (int to = 0; to < group.size(); to++) {
            write(Blocks.block(out, to, bytes), 1000L * group.rank() + to);
        }
        group.allToAll(out, in);
        for (int from = 0; from < group.size(); from++) {
            assertPayload(Blocks.block(in, from, bytes), 1000L * from + group.rank(), bytes);
        }
    }

    private static void assertSum(MemorySegment actual, int size) {
        int[] sum = new int[(int) actual.byteSize() / Integer.BYTES];
        for (int rank = 0; rank < size; rank++) {
            int[] part = MemorySegment.ofArray(payload(rank, sum.length * Integer.BYTES))
                    .toArray(JAVA_INT_UNALIGNED);
            for (int i = 0; i < sum.length; i++) {
                sum[i] += part[i];
            }
        }
        assertThat(actual.mismatch(MemorySegment.ofArray(sum)))
                .as("the first wrong byte of a sum")
                .isEqualTo(-1);
    }
}
