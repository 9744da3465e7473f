package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.benchmarks.Target.Bound.UNDER;
import static io.tocl.cli.bench.work.Parameter.Route.SHM;
import static io.tocl.cli.bench.work.Parameter.Route.TCP;

import io.tocl.benchmarks.contender.BareAeron;
import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.JavaPeer;
import io.tocl.benchmarks.contender.OpenMpi;
import io.tocl.benchmarks.contender.ShortRounds;
import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.benchmarks.contender.Ucx;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Memory;
import io.tocl.cli.bench.work.Parameter.Other;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import io.tocl.cli.bench.work.Steps;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Every comparison, with its targets. Those that need a lab are in {@link LinkRows}. */
final class Rows {
    private static final long KIB = 1 << 10;
    private static final long MIB = 1 << 20;

    private static final OpenMpi OPEN_MPI = new OpenMpi();

    /** Both ranks copy at once through shared buffers. Where they share a cache, that beats the default single copy. */
    private static final Contender OPEN_MPI_COPYING = OPEN_MPI.with("btl_vader_single_copy_mechanism", "none");

    private static final Contender UCX = new Ucx();
    private static final Contender AERON_IPC = new BareAeron("aeron-ipc", SHM);
    private static final Contender AERON_UDP = new BareAeron("aeron-udp", Route.UDP);

    private final ToclContender tocl;

    Rows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return Stream.of(
                        core(),
                        rails(),
                        dips(),
                        new LinkRows(tocl).all(),
                        new DirectoryRows(tocl).all(),
                        new ClusterRows(tocl).all(),
                        new CallRows(tocl).all(),
                        new GroupRows(tocl).all(),
                        new DurableRows(tocl).all())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns a ping-pong for each size and path, with no targets. */
    List<Row> sweep(List<Long> sizes) {
        List<Row> rows = new ArrayList<>();
        for (long size : sizes) {
            Row row = Row.of("sweep-shm-" + Units.size(size), oneWay(tocl, SHM, size))
                    .beside(oneWay(OPEN_MPI, SHM, size))
                    .beside(oneWay(UCX, SHM, size));
            rows.add(size <= MIB ? row.beside(oneWay(AERON_IPC, SHM, size)) : row);
        }
        for (long size : sizes) {
            rows.add(Row.of("sweep-tcp-" + Units.size(size), oneWay(tocl, TCP, size))
                    .beside(oneWay(OPEN_MPI, TCP, size))
                    .beside(oneWay(UCX, TCP, size))
                    .beside(oneWay(JavaPeer.JEROMQ, TCP, size))
                    .beside(oneWay(JavaPeer.BARE_SOCKET, TCP, size)));
        }
        return rows;
    }

    /** Every change of protocol lies at a power of two within these sizes. */
    private List<Row> dips() {
        Contender stepping = new ShortRounds(tocl);
        return Stream.of(SHM, TCP, Route.UDP, Route.AERON)
                .map(route -> {
                    Trial trial = on(route, Method.CURVE).with(Parameter.SIZE, Steps.aroundPowers(4 * KIB, 256 * KIB));
                    return Row.of("dip-" + route, new Entry(stepping, trial, Figure.WORST_DIP))
                            .aims(AT_MOST.of(10))
                            .beside(new Entry("tocl, at the size", stepping, trial, Figure.DIP_SIZE));
                })
                .toList();
    }

    private List<Row> rails() {
        return List.of(
                Row.of("pingpong-udp-1MiB", bandwidth(tocl)).must(AT_LEAST.times(5, bandwidth(AERON_UDP))),
                Row.of("pingpong-aeron-8B", oneWay(tocl, Route.AERON, 8))
                        .must(AT_MOST.times(1.25, oneWay(AERON_UDP, Route.UDP, 8))),
                Row.of("stream-tcp-8B", stream(tocl, TCP))
                        .must(AT_LEAST.times(1, stream(AERON_UDP, Route.UDP)))
                        .beside(stream(OPEN_MPI, TCP))
                        .beside(stream(UCX, TCP))
                        .beside(stream(JavaPeer.JEROMQ, TCP)),
                Row.of("pairs-tcp-256", pairs("tocl", tocl, TCP, 256))
                        .must(AT_LEAST.times(25, pairs(OPEN_MPI.name(), OPEN_MPI, TCP, 256)))
                        .withRoundsOfAtLeast(Duration.ofMillis(500)),
                footprint());
    }

    private static Entry bandwidth(Contender contender) {
        return new Entry(contender, pingPong(Route.UDP, Memory.NATIVE, MIB), Figure.BANDWIDTH);
    }

    private Row footprint() {
        Trial trial = on(TCP, Method.FOOTPRINT).with(Parameter.SIZE, 4096 * MIB);
        return Row.of("footprint-tcp-4GiB", new Entry("tocl, sender", tocl, trial, Figure.SENDER_MEMORY))
                .must(UNDER.of(64))
                .must(UNDER.of(64).on(new Entry("tocl, receiver", tocl, trial, Figure.RECEIVER_MEMORY)));
    }

    private List<Row> core() {
        return List.of(
                Row.of("pingpong-shm-8B", oneWay(tocl, SHM, 8))
                        .must(AT_MOST.times(0.85, oneWay(OPEN_MPI, SHM, 8)))
                        .aims(AT_MOST.times(0.6, oneWay(OPEN_MPI, SHM, 8)))
                        .beside(oneWay(UCX, SHM, 8))
                        .beside(oneWay(AERON_IPC, SHM, 8)),
                userMemory(64 * KIB).beside(oneWay(AERON_IPC, SHM, 64 * KIB)),
                userMemory(MIB)
                        .aims(AT_MOST.times(0.65, oneWay(OPEN_MPI, SHM, MIB)))
                        .beside(oneWay(AERON_IPC, SHM, MIB)),
                userMemory(16 * MIB),
                Row.of("pingpong-tcp-8B", oneWay(tocl, TCP, 8))
                        .must(AT_MOST.times(0.95, oneWay(UCX, TCP, 8)))
                        .aims(AT_MOST.times(1.1, oneWay(JavaPeer.BARE_SOCKET, TCP, 8)))
                        .beside(oneWay(OPEN_MPI, TCP, 8))
                        .beside(oneWay(JavaPeer.JEROMQ, TCP, 8))
                        .withRoundsOfAtLeast(Duration.ofSeconds(1)),
                Row.of("pingpong-tcp-1MiB", oneWay(tocl, TCP, MIB))
                        .must(AT_MOST.times(1, oneWay(OPEN_MPI, TCP, MIB)))
                        .withRoundsOfAtLeast(Duration.ofSeconds(1)),
                Row.of("loan-16MiB", loan("tocl", Memory.LOAN, 16 * MIB))
                        .must(AT_MOST.times(1.5, loan("tocl, 64B", Memory.LOAN, 64)))
                        .beside(loan("tocl, touched", Memory.LOAN_TOUCHED, 16 * MIB)),
                Row.of("stream-shm-8B", stream(tocl, SHM))
                        .must(AT_LEAST.times(3, stream(OPEN_MPI, SHM)))
                        .must(AT_LEAST.times(0.5, stream(AERON_IPC, SHM)))
                        .aims(AT_LEAST.times(1, stream(AERON_IPC, SHM)))
                        .beside(stream(UCX, SHM)),
                Row.of("pairs-shm-256", pairs("tocl", tocl, SHM, 256))
                        .must(AT_LEAST.times(50, pairs(OPEN_MPI.name(), OPEN_MPI, SHM, 256)))
                        .aims(AT_LEAST.times(
                                0.7, pairs(JavaPeer.HANDOVER.name(), JavaPeer.HANDOVER, Route.PROCESS, 256)))
                        .withRoundsOfAtLeast(Duration.ofMillis(500)),
                Row.of("pairs-shm-10000", pairs("tocl", tocl, SHM, 10_000))
                        .must(AT_LEAST.times(0.5, pairs("tocl, 256 pairs", tocl, SHM, 256)))
                        .withRoundsOfAtLeast(Duration.ofMillis(500)),
                backlog(),
                garbage(SHM),
                garbage(TCP),
                idle(SHM),
                idle(TCP),
                startup(SHM),
                startup(TCP),
                mailboxes(),
                Row.of("death-shm", new Entry(tocl, on(SHM, Method.DEATH), Figure.NOTICED))
                        .must(AT_MOST.of(1000)));
    }

    private static Trial on(Route route, Method method) {
        return Trial.of(method).with(Parameter.PATH, route);
    }

    private static Trial pingPong(Route route, Memory memory, long size) {
        return on(route, Method.PINGPONG).with(Parameter.MEMORY, memory).with(Parameter.SIZE, size);
    }

    private static Entry oneWay(Contender contender, Route route, long size) {
        return new Entry(contender, pingPong(route, Memory.NATIVE, size), Figure.ONE_WAY);
    }

    private Row userMemory(long size) {
        Entry own = oneWay(tocl, SHM, size);
        return Row.of("pingpong-shm-" + Units.size(size), own)
                .must(AT_MOST.times(1, oneWay(OPEN_MPI, SHM, size)))
                .must(AT_MOST.times(1, new Entry("open-mpi, two copies", OPEN_MPI_COPYING, own.trial(), own.figure())));
    }

    private Entry loan(String label, Memory memory, long size) {
        return new Entry(label, tocl, pingPong(SHM, memory, size), Figure.ONE_WAY);
    }

    private static Entry stream(Contender contender, Route route) {
        return new Entry(contender, on(route, Method.STREAM).with(Parameter.SIZE, 8L), Figure.MESSAGES);
    }

    private static Entry pairs(String label, Contender contender, Route route, int pairs) {
        Trial trial = on(route, Method.PAIRS)
                .with(Parameter.THREADS, ThreadKind.VIRTUAL)
                .with(Parameter.PAIRS, pairs);
        return new Entry(label, contender, trial, Figure.ROUND_TRIPS);
    }

    private Row backlog() {
        Trial trial =
                Trial.of(Method.BACKLOG).with(Parameter.OTHER, Other.MIXED).with(Parameter.COUNT, 100_000);
        return Row.of("backlog-100000", new Entry(tocl, trial, Figure.WITH_BACKLOG))
                .must(AT_MOST.times(2, new Entry("tocl, none waiting", tocl, trial, Figure.WITHOUT_BACKLOG)));
    }

    private Row garbage(Route route) {
        Trial trial = on(route, Method.GARBAGE).with(Parameter.SIZE, 8L);
        return Row.of("garbage-" + route, new Entry(tocl, trial, Figure.GARBAGE))
                .must(AT_MOST.times(1, new Entry("an envelope", tocl, trial, Figure.ENVELOPE)));
    }

    private Row idle(Route route) {
        return Row.of("idle-" + route, new Entry(tocl, on(route, Method.IDLE), Figure.CPU))
                .must(UNDER.of(1))
                .withRoundsOfAtLeast(Duration.ofSeconds(2));
    }

    private Row startup(Route route) {
        return Row.of("startup-" + route, new Entry(tocl, on(route, Method.STARTUP), Figure.STARTUP))
                .must(UNDER.of(500));
    }

    private Row mailboxes() {
        Trial trial = Trial.of(Method.MAILBOXES).with(Parameter.COUNT, 100_000);
        return Row.of("mailbox-heap", new Entry(tocl, trial, Figure.MAILBOX_HEAP))
                .must(AT_MOST.of(256));
    }
}
