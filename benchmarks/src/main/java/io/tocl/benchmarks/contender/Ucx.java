package io.tocl.benchmarks.contender;

import static io.tocl.benchmarks.contender.Peers.words;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Missing;
import io.tocl.cli.process.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** UCX's tag matching, measured by its own {@code ucx_perftest}, with each end bound to a core. */
public record Ucx() implements Contender {
    private static final long PILOT_ITERATIONS = 5000;

    /** Large messages that are timed, after one that is not. */
    private static final long TRANSFERS = 3;

    /** Enough large messages to outlast the tool's first report, which comes after a second. */
    private static final long FAILOVER_TRANSFERS = 32;

    /** In some runs UCX is no faster than one link, and a fault of the other would then show nothing. */
    private static final int FAILOVER_ATTEMPTS = 5;

    /** The most rails that UCX can use for one message; its default is two. */
    private static final int RAILS = 4;

    @Override
    public String name() {
        return "ucx";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Programs.require("ucx_perftest", "ucx-utils");
        Samples samples = new Samples();
        switch (trial.method()) {
            case PINGPONG -> samples.add(Figure.ONE_WAY, fillRound(trial, pace));
            case STREAM -> samples.add(Figure.MESSAGES, 1 / fillRound(trial, pace));
            case TRANSFER ->
                samples.add(
                        Figure.THROUGHPUT, 8.0 * trial.whole(Parameter.SIZE) / microsEach(trial, 1, TRANSFERS, pace));
            case FAILOVER -> throw outcomeOfFault(trial, pace);
            default -> throw Peers.cannot(this, trial);
        }
        return samples;
    }

    /** The tool takes a count, not a time, so a short run finds the counts that fill the warm-up and the round. */
    private double fillRound(Trial trial, Pace pace) throws InterruptedException {
        double pilot = microsEach(trial, PILOT_ITERATIONS, PILOT_ITERATIONS, pace);
        double iterationsPerMs = (trial.method() == Method.PINGPONG ? 500 : 1000) / pilot;
        return microsEach(
                trial, count(Peers.nativeWarmup(pace), iterationsPerMs), count(pace.round(), iterationsPerMs), pace);
    }

    private static long count(Duration time, double iterationsPerMs) {
        return Math.max(PILOT_ITERATIONS, (long) (time.toMillis() * iterationsPerMs));
    }

    /** Returns the time of a message. In a ping-pong, those of both directions count. */
    private double microsEach(Trial trial, long warmup, long iterations, Pace pace) throws InterruptedException {
        try (Stage stage = new Stage(trial)) {
            Child client = start(trial, stage, pace, words("-f", "-w", warmup, "-n", iterations));
            List<String> columns =
                    List.of(skipTo("iterations,", client, pace.patience()).split(","));
            List<String> values =
                    List.of(skipTo(iterations + ",", client, pace.patience()).split(","));
            client.finish(pace.patience());
            // The rate is a whole number and the time has three decimals, so each is too coarse at one end.
            boolean slow = trial.method() == Method.TRANSFER;
            String column = slow ? "overall_lat" : "overall_mr";
            if (!columns.contains(column)) {
                throw new Failure("this ucx_perftest prints no column " + column);
            }
            double value = Double.parseDouble(values.get(columns.indexOf(column)));
            return slow ? value : 1e6 / value;
        }
    }

    /** The tool reports once a second for as long as messages arrive, and never the time of a single one. */
    private NoFigure outcomeOfFault(Trial trial, Pace pace) throws InterruptedException {
        double oneLinkMicros = 8e6
                * trial.whole(Parameter.SIZE)
                / trial.network().orElseThrow().link(2).bitsPerSecond();
        for (int attempt = 0; attempt < FAILOVER_ATTEMPTS; attempt++) {
            try (Stage stage = new Stage(trial)) {
                Child client = start(trial, stage, pace, words("-w", 1, "-n", FAILOVER_TRANSFERS));
                String[] first = skipTo("[thread", client, pace.patience()).split(",", -1);
                if (Double.parseDouble(first[2]) >= oneLinkMicros) {
                    continue;
                }
                stage.lab().apply(trial.fault(), 1, Stage.LEADER_HOST);
                try {
                    skipTo(FAILOVER_TRANSFERS + ",", client, Peers.AFTER_FAULT);
                    return new NoFigure("ends, worst not known");
                } catch (Failure failure) {
                    return Peers.stoppedBy(failure);
                }
            }
        }
        return new NoFigure("uses only one link");
    }

    /** Starts the server and then the client, and returns the client. */
    private Child start(Trial trial, Stage stage, Pace pace, List<String> options) throws InterruptedException {
        int port = freePort();
        int[] cores = twoCores();
        ProcessBuilder listen = perftest(trial, stage, "-p", port, "-c", cores[0]);
        Child server = stage.start("ucx_perftest's server", Stage.FOLLOWER_HOST, listen);
        skipTo("Waiting for connection", server, pace.patience());
        ProcessBuilder send = perftest(trial, stage, stage.controlAddress(Stage.FOLLOWER_HOST), "-p", port, "-v");
        send.command().addAll(words("-c", cores[1], "-s", trial.whole(Parameter.SIZE)));
        send.command()
                .addAll(
                        switch (trial.method()) {
                            case PINGPONG -> words("-t", "tag_lat");
                            case STREAM -> words("-t", "tag_bw");
                            default -> words("-t", "tag_bw", "-O", 1);
                        });
        send.command().addAll(options);
        return stage.start("ucx_perftest", Stage.LEADER_HOST, send);
    }

    private ProcessBuilder perftest(Trial trial, Stage stage, Object... options) {
        // Without setpriv, a server would outlive a killed parent for good. Without stdbuf, its word that it listens
        // would stay in its buffer.
        ProcessBuilder program =
                new ProcessBuilder(words("setpriv", "--pdeathsig", "KILL", "stdbuf", "-oL", "ucx_perftest"));
        program.command().addAll(words(options));
        Map<String, String> tcp = Map.of(
                "UCX_TLS", "tcp", "UCX_NET_DEVICES", stage.devices(), "UCX_MAX_RNDV_RAILS", Integer.toString(RAILS));
        Map<String, String> transport = switch (trial.parameters().get(Parameter.PATH)) {
            case Route.SHM -> Map.of("UCX_TLS", "sm,self");
            case Route.TCP -> tcp;
            case null -> tcp;
            default -> throw Peers.cannot(this, trial);
        };
        program.environment().putAll(transport);
        return program;
    }

    private static String skipTo(String start, Child child, Duration patience) throws InterruptedException {
        return child.skipTo(line -> line.startsWith(start), patience);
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
                throw new Missing("ucx_perftest needs two cores");
            }
            return cores;
        } catch (IOException e) {
            throw new Failure("cannot read which cores this process may use: " + e.getMessage(), e);
        }
    }
}
