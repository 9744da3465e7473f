package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "crowd",
        description = "Many processes that all send to each other, and what an unused or idle peer costs.",
        defaultValueProvider = CrowdBench.LongMessages.class)
final class CrowdBench extends BenchCommand.Counted {
    /** With fewer, no follower has both a near and a far one. */
    private static final int LEAST_RANKS = 5;

    private static final int MOST_RANKS = 256;

    @Option(
            names = "--ranks",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many processes, each in a JVM of its own.")
    List<Integer> counts = List.of(32);

    @Mixin
    Options.Sizes sizes = new Options.Sizes();

    @Override
    List<Trial> trials() {
        if (counts.stream().anyMatch(ranks -> ranks < LEAST_RANKS || ranks > MOST_RANKS)) {
            throw new Misuse("--ranks must be from " + LEAST_RANKS + " to " + MOST_RANKS);
        }
        return sizes.sweep(Trial.sweep(paths.trialsBetweenProcesses(Method.CROWD), Parameter.RANKS, counts));
    }

    /** Long enough to be offered and pulled on every path, which is what makes a link grow. */
    static final class LongMessages extends BenchCommand.Defaults {
        LongMessages() {
            super(Map.of("--size", "128KiB"));
        }
    }
}
