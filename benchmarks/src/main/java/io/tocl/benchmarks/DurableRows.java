package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.cli.bench.work.Parameter.ThreadKind.PLATFORM;
import static io.tocl.cli.bench.work.Parameter.ThreadKind.VIRTUAL;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.JavaPeer;
import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.benchmarks.plain.ChronicleWorker;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Durable;
import io.tocl.cli.bench.work.Durable.Level;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import java.time.Duration;
import java.util.List;

/** Durable mail, from send to acknowledgement in another process, beside Chronicle Queue's appends alone. */
final class DurableRows {
    private static final Contender CHRONICLE =
            new JavaPeer("chronicle", ChronicleWorker.class, Route.PROCESS, List.of(Method.DURABLE));

    private static final Trial TRIAL = Trial.of(Method.DURABLE).with(Parameter.SIZE, 96L);

    /** So that a round holds the syncs that come once a second. */
    private static final Duration ROUND = Duration.ofSeconds(2);

    /** What counts as the same heap. A single byte for each message would double it. */
    private static final double SAME = 1.02;

    private final ToclContender tocl;

    DurableRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        Entry heap = backlog("heap with 10 million", 10_000_000, Figure.LIVE_HEAP);
        Entry restart = backlog("restart with 10 million", 10_000_000, Figure.RESTART);
        return List.of(
                Row.of("durable-synced-64", rate("tocl", tocl, Level.ALWAYS, 64, VIRTUAL))
                        .must(AT_LEAST.times(20, rate("chronicle", CHRONICLE, Level.ALWAYS, 1, PLATFORM)))
                        .beside(rate("tocl, platform threads", tocl, Level.ALWAYS, 64, PLATFORM))
                        .beside(rate("chronicle, 64 appenders", CHRONICLE, Level.ALWAYS, 64, PLATFORM))
                        .withRoundsOfAtLeast(ROUND),
                Row.of("durable-unsynced", rate("tocl", tocl, Level.PERIODIC, 1, PLATFORM))
                        .must(AT_LEAST.times(0.3, rate("chronicle", CHRONICLE, Level.PERIODIC, 1, PLATFORM)))
                        .withRoundsOfAtLeast(ROUND),
                Row.of("durable-backlog", heap)
                        .must(AT_MOST.times(SAME, backlog("heap with 1 million", 1_000_000, Figure.LIVE_HEAP)))
                        .must(AT_MOST.times(2, backlog("restart with 1 million", 1_000_000, Figure.RESTART))
                                .on(restart)));
    }

    private Entry rate(String label, Contender contender, Level level, int senders, ThreadKind kind) {
        Trial trial = TRIAL.with(Parameter.PATH, contender.equals(tocl) ? Route.SHM : Route.PROCESS);
        return new Entry(
                label,
                contender,
                trial.with(Durable.SYNC, level).with(Durable.SENDERS, senders).with(Parameter.THREADS, kind),
                Figure.STORED);
    }

    private Entry backlog(String label, int messages, Figure figure) {
        return new Entry(label, tocl, TRIAL.with(Parameter.COUNT, messages), figure);
    }
}
