package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Timed;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.bench.work.Steps;
import io.tocl.cli.text.Units;
import io.tocl.cli.text.WholeFile;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tocl bench replay}. */
@Command(name = "replay", description = "Sends the mix of a recorded profile, as fast as it goes.")
final class ReplayCommand extends Timed {
    private static final int MOST_PEERS = 8;

    @Parameters(
            paramLabel = "PROFILE",
            showDefaultValue = Visibility.NEVER,
            description = "A file from 'bench record'.")
    Path file = Path.of("");

    @Mixin
    Options.Paths paths = new Options.Paths();

    @Option(
            names = "--peers",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "The most receiving processes on the sender's host, and the most on others.")
    int peers = 2;

    @Override
    List<Trial> trials() {
        if (peers > MOST_PEERS) {
            throw new Misuse("--peers can be at most " + MOST_PEERS);
        }
        resultFiles.files.forEach(out -> WholeFile.checkDiffers(out, file));
        Profile profile = Profile.read(file);
        Mix mix = Mix.of(profile, peers, paths.hosts.size() < 2 ? peers : Math.min(peers, paths.hosts.size() - 1));
        List<Trial> places = mix.remotePeers() > 0 ? paths.trials(Method.REPLAY, true) : paths.trials(Method.REPLAY);
        if (mix.remotePeers() == 0
                && !places.stream().allMatch(trial -> trial.parameters().get(Parameter.PATH) == Route.SHM)) {
            throw new Misuse(file + " has no sends to other hosts, so there is no path or rail to choose");
        }
        System.err.println("recorded: " + profile.describe());
        // Every trial has a follower, even if all that was sent stayed in the process.
        int localPeers = mix.remotePeers() > 0 ? mix.localPeers() : Math.max(1, mix.localPeers());
        return places.stream()
                .map(trial -> trial.with(Parameter.PROFILE, String.valueOf(file.getFileName()))
                        .with(Parameter.RANKS, 1 + localPeers + mix.remotePeers())
                        .with(Parameter.LOCAL_PEERS, localPeers)
                        .with(Parameter.MIX, new Steps(mix.sends())))
                .toList();
    }
}
