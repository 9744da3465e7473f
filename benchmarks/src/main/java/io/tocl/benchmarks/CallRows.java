package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.benchmarks.Target.Bound.UNDER;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.Grpc;
import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.CallLoad;
import io.tocl.cli.bench.work.CallLoad.Handling;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Memory;
import io.tocl.cli.bench.work.Parameter.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The comparisons of calls. Each kind of handler is beside gRPC's server with the same kind. */
final class CallRows {
    private static final Contender GRPC = new Grpc();
    private static final long SIZE = 64;
    private static final int CROWD = 256;

    /** Calls a second that gRPC keeps up with on two cores. */
    private static final int EQUAL_LOAD = 10_000;

    private final ToclContender tocl;

    CallRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        List<Row> rows = new ArrayList<>();
        for (Handling handling : Handling.values()) {
            rows.addAll(List.of(alone(handling), crowd(handling), equalLoad(handling)));
        }
        rows.add(overhead(Route.TCP).must(AT_MOST.times(1.25, pingPong(Route.TCP))));
        rows.add(overhead(Route.SHM).beside(pingPong(Route.SHM)));
        return rows.stream()
                .map(row -> row.withRoundsOfAtLeast(Duration.ofSeconds(1)))
                .toList();
    }

    private Row alone(Handling handling) {
        Trial trial = calls(Route.TCP, handling, 1);
        return Row.of("call-" + handling + "-alone", new Entry(tocl, trial, Figure.P50))
                .must(AT_MOST.times(0.25, new Entry(GRPC, trial, Figure.P50)));
    }

    private Row crowd(Handling handling) {
        Trial trial = calls(Route.TCP, handling, CROWD);
        return Row.of("call-" + handling + "-" + CROWD, new Entry(tocl, trial, Figure.CALLS))
                .must(AT_LEAST.times(5, new Entry(GRPC, trial, Figure.CALLS)))
                .must(UNDER.times(1, new Entry("grpc, p99", GRPC, trial, Figure.P99))
                        .on(new Entry("tocl, p99", tocl, trial, Figure.P99)));
    }

    private Row equalLoad(Handling handling) {
        Trial trial = calls(Route.TCP, handling, CROWD).with(Parameter.RATE, EQUAL_LOAD);
        return Row.of("call-" + handling + "-p99", new Entry(tocl, trial, Figure.P99))
                .must(UNDER.times(1, new Entry(GRPC, trial, Figure.P99)));
    }

    private Row overhead(Route route) {
        return Row.of("call-overhead-" + route, new Entry(tocl, calls(route, Handling.IN_PLACE, 1), Figure.ONE_WAY));
    }

    private Entry pingPong(Route route) {
        Trial trial = Trial.of(Method.PINGPONG)
                .with(Parameter.PATH, route)
                .with(Parameter.MEMORY, Memory.NATIVE)
                .with(Parameter.SIZE, SIZE);
        return new Entry("tocl, ping-pong", tocl, trial, Figure.ONE_WAY);
    }

    private static Trial calls(Route route, Handling handling, int callers) {
        return Trial.of(Method.CALL)
                .with(Parameter.PATH, route)
                .with(Parameter.SIZE, SIZE)
                .with(CallLoad.HANDLER, handling)
                .with(CallLoad.CALLERS, callers);
    }
}
