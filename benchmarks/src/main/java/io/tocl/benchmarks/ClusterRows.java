package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.benchmarks.Target.Bound.UNDER;

import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import java.util.List;

/** What peers cost in a crowd of JVMs. A message that is lost or damaged fails the run. */
final class ClusterRows {
    private static final int RANKS = 32;
    private static final long MESSAGE_BYTES = 128 << 10;

    private final ToclContender tocl;

    ClusterRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        // Only udp spends bytes on authentication after the handshake.
        Target tokens = UNDER.of(2).on(entry("tocl, tokens", Route.UDP, Figure.TOKEN_SHARE));
        return List.of(crowd(Route.SHM), crowd(Route.TCP), crowd(Route.UDP).must(tokens));
    }

    private Row crowd(Route route) {
        return Row.of("crowd-" + route, entry("tocl, idle peer", route, Figure.PEER_MEMORY))
                .must(UNDER.of(128))
                .must(AT_MOST.of(0).on(entry("tocl, to unused peers", route, Figure.UNUSED_CONNECTIONS)));
    }

    private Entry entry(String label, Route route, Figure figure) {
        Trial trial = Trial.of(Method.CROWD)
                .with(Parameter.PATH, route)
                .with(Parameter.RANKS, RANKS)
                .with(Parameter.SIZE, MESSAGE_BYTES);
        return new Entry(label, tocl, trial, figure);
    }
}
