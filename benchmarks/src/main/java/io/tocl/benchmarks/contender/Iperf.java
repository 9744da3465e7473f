package io.tocl.benchmarks.contender;

import static io.tocl.benchmarks.contender.Peers.skipTo;
import static io.tocl.benchmarks.contender.Peers.words;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Programs;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The floor of bonding: the sum of what one TCP stream delivers on each link, while the others are idle. */
public record Iperf() implements Contender {
    private static final Pattern RATE = Pattern.compile("([\\d.]+) Kbits/sec");

    @Override
    public String name() {
        return "iperf3";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        Programs.require("iperf3", "iperf3");
        Network network = trial.network().orElseThrow(() -> Peers.cannot(this, trial));
        double sum = 0;
        try (Stage stage = new Stage(trial)) {
            for (int link = 1; link <= network.links().size(); link++) {
                sum += megabitsPerSecond(stage, Network.address(link, Stage.FOLLOWER_HOST), pace);
            }
        }
        Samples samples = new Samples();
        samples.add(Figure.THROUGHPUT, sum);
        return samples;
    }

    private static double megabitsPerSecond(Stage stage, String address, Pace pace) throws InterruptedException {
        ProcessBuilder listen = new ProcessBuilder("iperf3", "--server", "--one-off", "--forceflush", "-B", address);
        Child server = stage.start("iperf3's server", Stage.FOLLOWER_HOST, listen);
        skipTo(line -> line.startsWith("Server listening"), server, pace.patience());
        long seconds = Math.max(1, pace.round().toSeconds());
        ProcessBuilder send = new ProcessBuilder(words("iperf3", "-c", address, "-t", seconds, "-f", "k", "-i", 0));
        Child client = stage.start("iperf3", Stage.LEADER_HOST, send);
        String summary = skipTo(line -> line.endsWith("receiver"), client, pace.patience());
        client.finish(pace.patience());
        server.finish(pace.patience());
        Matcher rate = RATE.matcher(summary);
        if (!rate.find()) {
            throw new Failure("no rate in iperf3's line '" + summary + "'");
        }
        return Double.parseDouble(rate.group(1)) / 1e3;
    }
}
