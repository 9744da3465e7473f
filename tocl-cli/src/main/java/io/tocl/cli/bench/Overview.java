package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Memory;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import io.tocl.cli.bench.work.Steps;
import java.time.Duration;
import java.util.List;

/** What a bare {@code tocl bench} runs: latency, bandwidth and rate within a host and over loopback. */
final class Overview {
    /** A trial warms up for at most twenty times this, which keeps all of them within a minute. */
    static final Pace PACE = new Pace(Duration.ofMillis(450), Duration.ofMillis(50), 5);

    private Overview() {}

    static List<Trial> trials() {
        Steps sizes = new Steps(List.of(8L, 4L << 10, 64L << 10, 1L << 20, 16L << 20));
        return List.of(
                on(Route.SHM, Method.CURVE).with(Parameter.SIZE, sizes),
                on(Route.TCP, Method.CURVE).with(Parameter.SIZE, sizes),
                on(Route.SHM, Method.PINGPONG).with(Parameter.SIZE, 16L << 20).with(Parameter.MEMORY, Memory.LOAN),
                on(Route.SHM, Method.STREAM).with(Parameter.SIZE, 8L),
                on(Route.TCP, Method.STREAM).with(Parameter.SIZE, 8L),
                on(Route.SHM, Method.PAIRS)
                        .with(Parameter.THREADS, ThreadKind.VIRTUAL)
                        .with(Parameter.PAIRS, 256));
    }

    private static Trial on(Route route, Method method) {
        return Trial.of(method).with(Parameter.PATH, route);
    }
}
