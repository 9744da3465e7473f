package io.tocl.benchmarks.contender;

import io.tocl.benchmarks.grpc.GrpcWorker;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** gRPC-java between two JVMs, each running {@link GrpcWorker}. They serve all rounds of a trial, as ToCL's do. */
public record Grpc() implements Contender {
    /** Netty reaches its buffers through {@code Unsafe} where it may, and skips the checks that it can do without. */
    private static final List<String> JVM_OPTIONS = List.of(
            "--sun-misc-unsafe-memory-access=allow",
            "-Dio.grpc.netty.shaded.io.netty.leakDetection.level=disabled",
            "-Dio.grpc.netty.shaded.io.netty.buffer.checkBounds=false",
            "-Dio.grpc.netty.shaded.io.netty.buffer.checkAccessible=false");

    private static final class Pair implements Rounds {
        private final Crew crew = new Crew();
        private final Trial trial;
        private final Pace pace;
        private @Nullable Child client;

        Pair(Trial trial, Pace pace) throws InterruptedException {
            this.trial = trial;
            this.pace = pace;
        }

        @Override
        public Samples next() throws InterruptedException {
            if (client == null) {
                Map<String, String> parameters = new HashMap<>(pace.toParameters());
                parameters.putAll(trial.toParameters());
                Child server = crew.startJava("gRPC's server", JVM_OPTIONS, GrpcWorker.class, Map.copyOf(parameters));
                parameters.put(
                        GrpcWorker.PORT,
                        server.expect(BenchWorker.READY, pace.patience()).text(0));
                client = crew.startJava("gRPC's client", JVM_OPTIONS, GrpcWorker.class, parameters);
            }
            client.giveTurn();
            Samples samples = new Samples();
            samples.collectRun(client, pace.patience());
            return samples;
        }

        @Override
        public void end() {
            crew.close();
        }
    }

    @Override
    public String name() {
        return "grpc";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Rounds rounds = rounds(trial, pace);
        try {
            return rounds.next();
        } finally {
            rounds.end();
        }
    }

    @Override
    public Rounds rounds(Trial trial, Pace pace) throws InterruptedException {
        if (trial.method() != Method.CALL || trial.parameters().get(Parameter.PATH) != Route.TCP) {
            throw Peers.cannot(this, trial);
        }
        return new Pair(trial, pace);
    }
}
