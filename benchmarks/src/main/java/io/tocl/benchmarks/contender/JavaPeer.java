package io.tocl.benchmarks.contender;

import io.tocl.benchmarks.plain.HandoverWorker;
import io.tocl.benchmarks.plain.JeroMqWorker;
import io.tocl.benchmarks.plain.SocketWorker;
import io.tocl.benchmarks.plain.Wire;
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

/**
 * A peer or a floor that runs in JVMs of its own. A leader that wants a follower reports the loopback port on which it
 * waits.
 *
 * @param route where the two ends are
 * @param methods the work that its main class knows
 */
public record JavaPeer(String name, Class<?> main, Route route, List<Method> methods) implements Contender {
    /** ZeroMQ in Java. */
    public static final JavaPeer JEROMQ =
            new JavaPeer("jeromq", JeroMqWorker.class, Route.TCP, List.of(Method.PINGPONG, Method.STREAM));

    /** The floor of the {@code tcp} rail: two threads that spin on a socket. */
    public static final JavaPeer BARE_SOCKET =
            new JavaPeer("bare-socket", SocketWorker.class, Route.TCP, List.of(Method.PINGPONG));

    /** The floor of many conversations: virtual threads that wake each other within one JVM. */
    public static final JavaPeer HANDOVER =
            new JavaPeer("handover", HandoverWorker.class, Route.PROCESS, List.of(Method.PAIRS));

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        if (!methods.contains(trial.method()) || trial.parameters().get(Parameter.PATH) != route) {
            throw Peers.cannot(this, trial);
        }
        Map<String, String> parameters = new HashMap<>(pace.toParameters());
        parameters.putAll(trial.toParameters());
        parameters.put(BenchWorker.METHOD, trial.method().name());
        try (Crew crew = new Crew()) {
            Child leader = crew.startJava(name + "'s leader", List.of(), main, parameters);
            if (route != Route.PROCESS) {
                parameters.put(
                        Wire.PORT,
                        leader.expect(BenchWorker.READY, pace.patience()).text(0));
                crew.startJava(name + "'s follower", List.of(), main, parameters);
            }
            Samples samples = new Samples();
            samples.collect(leader, pace.patience());
            return samples;
        }
    }
}
