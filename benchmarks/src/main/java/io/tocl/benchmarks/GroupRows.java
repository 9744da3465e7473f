package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.OpenMpi;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Collective;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.OneSided;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.Link;
import io.tocl.cli.lab.Network;
import java.time.Duration;
import java.util.List;

/** The comparisons of groups and windows, with their targets. */
final class GroupRows {
    private static final long LARGE_BYTES = 16 << 20;
    private static final Network TWO_RAILS = Network.of(Link.ofMbit(1000), Link.ofMbit(1000));

    /** A round must hold several transfers. */
    private static final Duration LEAST_ROUND = Duration.ofMillis(500);

    private static final Contender OPEN_MPI = new OpenMpi();

    private final Contender tocl;

    GroupRows(Contender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        Trial allReduce = collective(Collective.ALL_REDUCE);
        Trial large = allReduce.with(Parameter.SIZE, LARGE_BYTES);
        return List.of(
                noSlower("barrier-shm", collective(Collective.BARRIER)),
                noSlower("allreduce-shm-8B", allReduce.with(Parameter.SIZE, 8L)),
                Row.of("allreduce-shm-16MiB", time(tocl, large)).beside(time(OPEN_MPI, large)),
                window());
    }

    private static Trial collective(Collective operation) {
        return Trial.of(Method.COLLECTIVE)
                .with(Parameter.PATH, Route.SHM)
                .with(Parameter.RANKS, 2)
                .with(Parameter.OPERATION, operation);
    }

    private static Entry time(Contender contender, Trial trial) {
        return new Entry(contender, trial, Figure.OPERATION);
    }

    private Row noSlower(String name, Trial trial) {
        return Row.of(name, time(tocl, trial)).must(AT_MOST.times(1, time(OPEN_MPI, trial)));
    }

    private Row window() {
        Entry send = new Entry("tocl, send", tocl, onTwoRails(Method.TRANSFER), Figure.THROUGHPUT);
        return Row.of("window-2x1Gbit", oneSided(OneSided.PUT))
                .must(AT_LEAST.times(0.95, send))
                .must(AT_LEAST.times(0.95, send).on(oneSided(OneSided.GET)))
                .withRoundsOfAtLeast(LEAST_ROUND);
    }

    private Entry oneSided(OneSided operation) {
        Trial trial = onTwoRails(Method.WINDOW).with(Parameter.OPERATION, operation);
        return new Entry("tocl, " + operation, tocl, trial, Figure.THROUGHPUT);
    }

    private static Trial onTwoRails(Method method) {
        return Trial.of(method).with(Parameter.LINKS, TWO_RAILS).with(Parameter.SIZE, LARGE_BYTES);
    }
}
