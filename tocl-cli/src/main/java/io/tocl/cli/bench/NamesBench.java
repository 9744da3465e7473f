package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench names}. */
@Command(name = "names", description = "The cost per name of enrolling many mailboxes, and of a query for them all.")
final class NamesBench extends MethodCommand {
    @Mixin
    DirectoryOptions directory = new DirectoryOptions();

    @Option(
            names = "--count",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many names.")
    List<Integer> counts = List.of(10_000, 100_000);

    @Option(
            names = "--writers",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many threads enroll at once.")
    List<Integer> writers = List.of(256);

    @Mixin
    Options.WarmRounds rounds = new Options.WarmRounds();

    @Override
    List<Trial> trials() {
        List<Trial> trials = directory.trials(Method.NAMES, settings, varied);
        return Trial.sweep(Trial.sweep(trials, Parameter.WRITERS, writers), Parameter.COUNT, counts);
    }

    @Override
    Pace pace() {
        return rounds.pace();
    }
}
