package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** UCX's tag matching, measured by its own {@code ucx_perftest}, with each end bound to a core. */
public record Ucx() implements Contender {
    private static final long PILOT_ITERATIONS = 5000;

    @Override
    public String name() {
        return "ucx";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Peers.require("ucx_perftest", "ucx-utils");
        // The tool takes a count, not a time, so a short run finds the counts that fill the warm-up and the round.
        double pilot = messagesPerSecond(trial, PILOT_ITERATIONS, PILOT_ITERATIONS, pace);
        boolean pingPong = trial.method() == Method.PINGPONG;
        double iterationsPerMs = pilot / (pingPong ? 2e3 : 1e3);
        double rate = messagesPerSecond(
                trial, count(Peers.nativeWarmup(pace), iterationsPerMs), count(pace.round(), iterationsPerMs), pace);
        Samples samples = new Samples();
        if (pingPong) {
            samples.add(Figure.ONE_WAY, 1e6 / rate);
        } else {
            samples.add(Figure.MESSAGES, rate / 1e6);
        }
        return samples;
    }

    private static long count(Duration time, double iterationsPerMs) {
        return Math.max(PILOT_ITERATIONS, (long) (time.toMillis() * iterationsPerMs));
    }

    /** In a ping-pong, the messages of both directions count. */
    private double messagesPerSecond(Trial trial, long warmup, long iterations, Pace pace) throws InterruptedException {
        String test = switch (trial.method()) {
            case PINGPONG -> "tag_lat";
            case STREAM -> "tag_bw";
            default -> throw Peers.cannot(this, trial);
        };
        int port = freePort();
        int[] cores = twoCores();
        try (Crew crew = new Crew()) {
            Child server = crew.startProgram("ucx_perftest's server", perftest(trial, "-p", port, "-c", cores[0]));
            skipTo("Waiting for connection", server, pace);
            ProcessBuilder program = perftest(trial, "127.0.0.1", "-p", port, "-c", cores[1], "-t", test, "-f", "-v");
            program.command().addAll(words("-s", trial.whole(Parameter.SIZE), "-w", warmup, "-n", iterations));
            Child client = crew.startProgram("ucx_perftest", program);
            int column = List.of(skipTo("iterations,", client, pace).split(",")).indexOf("overall_mr");
            List<String> values = List.of(skipTo(iterations + ",", client, pace).split(","));
            client.finish(pace.patience());
            server.finish(pace.patience());
            if (column < 0) {
                throw new Failure("this ucx_perftest prints no column overall_mr");
            }
            return Double.parseDouble(values.get(column));
        }
    }

    private ProcessBuilder perftest(Trial trial, Object... options) {
        // Without setpriv, a server would outlive a killed parent for good. Without stdbuf, its word that it listens
        // would stay in its buffer.
        ProcessBuilder program =
                new ProcessBuilder(words("setpriv", "--pdeathsig", "KILL", "stdbuf", "-oL", "ucx_perftest"));
        program.command().addAll(words(options));
        Map<String, String> transport = switch (trial.parameters().get(Parameter.PATH)) {
            case Route.SHM -> Map.of("UCX_TLS", "sm,self");
            case Route.TCP -> Map.of("UCX_TLS", "tcp", "UCX_NET_DEVICES", "lo");
            case null, default -> throw Peers.cannot(this, trial);
        };
        program.environment().putAll(transport);
        return program;
    }

    private static List<String> words(Object... values) {
        return new ArrayList<>(Arrays.stream(values).map(Object::toString).toList());
    }

    /** Returns the next line that starts so. UCX logs its errors among its results, so those are passed on. */
    private static String skipTo(String start, Child child, Pace pace) throws InterruptedException {
        while (true) {
            String line = child.next(pace.patience()).text(0).strip();
            if (line.startsWith(start)) {
                return line;
            }
            System.err.println(line);
        }
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new Failure("cannot find a free port: " + e.getMessage(), e);
        }
    }

    /** Returns the first two cores that this process may use. */
    private static int[] twoCores() {
        String key = "Cpus_allowed_list:";
        try {
            int[] cores = Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith(key))
                    .flatMap(line ->
                            Arrays.stream(line.substring(key.length()).strip().split(",")))
                    .map(range -> List.of(range.split("-")))
                    .flatMapToInt(ends ->
                            IntStream.rangeClosed(Integer.parseInt(ends.getFirst()), Integer.parseInt(ends.getLast())))
                    .limit(2)
                    .toArray();
            if (cores.length < 2) {
                throw new Failure("ucx_perftest needs two cores");
            }
            return cores;
        } catch (IOException e) {
            throw new Failure("cannot read which cores this process may use: " + e.getMessage(), e);
        }
    }
}
