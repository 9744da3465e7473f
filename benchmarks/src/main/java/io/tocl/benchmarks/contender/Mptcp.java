package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Breakage;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.Failover;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Missing;
import io.tocl.cli.process.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Linux's Multipath TCP with its default scheduler, running {@code mptcp-bench.c} with a subflow on each link. */
public record Mptcp() implements Contender {
    private static final String SOURCE = "mptcp-bench.c";

    /** The most that the kernel adds to a connection's first. */
    private static final int MOST_SUBFLOWS = 8;

    @Override
    public String name() {
        return "mptcp";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Network network = trial.network().orElseThrow(() -> Peers.cannot(this, trial));
        if (trial.method() != Method.TRANSFER && trial.method() != Method.FAILOVER) {
            throw Peers.cannot(this, trial);
        }
        if (!Files.exists(Path.of("/proc/sys/net/mptcp/enabled"))) {
            throw new Missing("Multipath TCP is not installed in this kernel");
        }
        Programs.require("cc", "gcc");
        try (Stage stage = new Stage(trial)) {
            Path program = compile(stage.crew(), pace);
            announceLinks(stage, network, pace);
            long size = trial.whole(Parameter.SIZE);
            stage.start("MPTCP's server", Stage.FOLLOWER_HOST, command(program, "serve", "0.0.0.0", size))
                    .expect(BenchWorker.READY, pace.patience());
            ProcessBuilder send = command(
                    program,
                    trial.method(),
                    Network.address(1, Stage.FOLLOWER_HOST),
                    size,
                    network.links().size(),
                    Peers.nativeWarmup(pace).toMillis(),
                    pace.round().toMillis(),
                    stage.crew().folder().resolve(Failover.BROKEN));
            Child client = stage.start("MPTCP's client", Stage.LEADER_HOST, send);
            Samples samples = new Samples();
            if (trial.method() == Method.TRANSFER) {
                samples.collect(client, pace.patience());
                return samples;
            }
            Breakage.inflict(trial, pace, stage.lab(), stage.crew(), client);
            try {
                samples.collect(client, Peers.AFTER_FAULT.plus(pace.round()));
                return samples;
            } catch (Failure failure) {
                throw Peers.stoppedBy(failure);
            }
        }
    }

    /** The server announces its other addresses, and the client opens a subflow to each. */
    private static void announceLinks(Stage stage, Network network, Pace pace) throws InterruptedException {
        for (int host : List.of(Stage.LEADER_HOST, Stage.FOLLOWER_HOST)) {
            ProcessBuilder limits = command(
                    "ip", "mptcp", "limits", "set", "subflows", MOST_SUBFLOWS, "add_addr_accepted", MOST_SUBFLOWS);
            stage.start("ip mptcp", host, limits).finish(pace.patience());
        }
        for (int link = 2; link <= network.links().size(); link++) {
            String address = Network.address(link, Stage.FOLLOWER_HOST);
            ProcessBuilder endpoint =
                    command("ip", "mptcp", "endpoint", "add", address, "dev", Network.device(link), "signal");
            stage.start("ip mptcp", Stage.FOLLOWER_HOST, endpoint).finish(pace.patience());
        }
    }

    private static Path compile(Crew crew, Pace pace) throws InterruptedException {
        Path source = crew.folder().resolve(SOURCE);
        Path program = crew.folder().resolve("mptcp-bench");
        try (InputStream text = Objects.requireNonNull(Mptcp.class.getResourceAsStream("/" + SOURCE), SOURCE)) {
            Files.copy(text, source);
        } catch (IOException e) {
            throw new Failure("cannot write " + source + ": " + e.getMessage(), e);
        }
        crew.startProgram("cc", command("cc", "-O2", "-o", program, source)).finish(pace.patience());
        return program;
    }

    private static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(Peers.words(words));
    }
}
