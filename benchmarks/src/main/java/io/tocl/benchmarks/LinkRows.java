package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.Iperf;
import io.tocl.benchmarks.contender.Mptcp;
import io.tocl.benchmarks.contender.OpenMpi;
import io.tocl.benchmarks.contender.Ucx;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Link;
import io.tocl.cli.lab.Network;
import java.time.Duration;
import java.util.List;

/** The comparisons between the two hosts of a lab, with their targets. */
final class LinkRows {
    private static final long MESSAGE_BYTES = 16 << 20;
    private static final int ONE_PERCENT = 10_000;
    private static final Link GIGABIT = Link.ofMbit(1000);

    /** A round must hold several messages. */
    private static final Duration LEAST_ROUND = Duration.ofMillis(500);

    private static final OpenMpi OPEN_MPI = new OpenMpi();
    private static final Contender UCX = new Ucx();
    private static final Contender IPERF = new Iperf();
    private static final Contender MPTCP = new Mptcp();

    private final Contender tocl;

    LinkRows(Contender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        Network unequal = Network.of(Link.ofMbit(2000), GIGABIT, Link.ofMbit(100));
        Link half = Link.ofMbit(500);
        return List.of(
                        besidePeers("bond-4x1Gbit", Network.of(GIGABIT, GIGABIT, GIGABIT, GIGABIT), 0.97),
                        besidePeers("bond-2+1+0.1Gbit", unequal, 0.93)
                                .aims(AT_LEAST.times(0.98, throughput("iperf3, sum", IPERF, unequal)))
                                .beside(throughput("open-mpi, told the rates", OPEN_MPI.toldRatesOf(unequal), unequal)),
                        shortMessages(unequal),
                        bond("bond-3-kinds", Network.of(half, half.carrying("aeron"), half.carrying("udp")), 0.88),
                        failover(Action.CUT),
                        failover(Action.DOWN),
                        loss(),
                        overlap())
                .stream()
                .map(row -> row.withRoundsOfAtLeast(LEAST_ROUND))
                .toList();
    }

    private static Trial on(Network network, Method method) {
        return Trial.of(method).with(Parameter.LINKS, network).with(Parameter.SIZE, MESSAGE_BYTES);
    }

    private static Entry throughput(String label, Contender contender, Network network) {
        return new Entry(label, contender, on(network, Method.TRANSFER), Figure.THROUGHPUT);
    }

    private Row bond(String name, Network network, double share) {
        return Row.of(name, throughput(tocl.name(), tocl, network))
                .must(AT_LEAST.times(share, throughput("iperf3, sum", IPERF, network)));
    }

    private Row besidePeers(String name, Network network, double share) {
        return bond(name, network, share)
                .beside(throughput(OPEN_MPI.name(), OPEN_MPI, network))
                .beside(throughput(UCX.name(), UCX, network))
                .beside(throughput(MPTCP.name(), MPTCP, network));
    }

    private Row shortMessages(Network network) {
        Trial trial = on(network, Method.TRANSFER).with(Parameter.SIZE, 1L << 20);
        return Row.of("bond-unequal-1MiB", new Entry(tocl, trial, Figure.THROUGHPUT))
                .aims(AT_LEAST.times(0.9, throughput("iperf3, sum", IPERF, network)));
    }

    private Row failover(Action fault) {
        Trial trial = on(Network.of(GIGABIT, GIGABIT), Method.FAILOVER).with(Parameter.FAULT, fault);
        Entry oneLink =
                new Entry("tocl, one link", tocl, on(Network.of(GIGABIT), Method.TRANSFER), Figure.MESSAGE_TIME);
        return Row.of("failover-" + fault, new Entry(tocl, trial, Figure.WORST_MESSAGE))
                .must(AT_MOST.above(100, oneLink))
                .beside(new Entry(OPEN_MPI, trial, Figure.WORST_MESSAGE))
                .beside(new Entry(UCX, trial, Figure.WORST_MESSAGE))
                .beside(new Entry(MPTCP, trial, Figure.WORST_MESSAGE));
    }

    /** Loss slows iperf3 too, so the share is of what it gets without. */
    private Row loss() {
        Network lossy = Network.of(GIGABIT.losing(ONE_PERCENT).carrying("udp"));
        return Row.of("loss-udp-1Gbit", throughput(tocl.name(), tocl, lossy))
                .must(AT_LEAST.times(0.7, throughput("iperf3, no loss", IPERF, Network.of(GIGABIT))))
                .beside(throughput("iperf3, same loss", IPERF, lossy));
    }

    private Row overlap() {
        Trial trial = on(Network.of(GIGABIT), Method.OVERLAP);
        return Row.of("overlap-1Gbit", new Entry("tocl, sender", tocl, trial, Figure.SEND_OVERLAP))
                .must(AT_LEAST.of(0.9))
                .must(AT_LEAST.of(0.9).on(new Entry("tocl, receiver", tocl, trial, Figure.RECEIVE_OVERLAP)))
                .beside(new Entry("open-mpi, sender", OPEN_MPI, trial, Figure.SEND_OVERLAP))
                .beside(new Entry("open-mpi, receiver", OPEN_MPI, trial, Figure.RECEIVE_OVERLAP));
    }
}
