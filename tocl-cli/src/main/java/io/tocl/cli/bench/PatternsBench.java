package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Exchange;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Steps;
import io.tocl.cli.text.Units;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "patterns",
        description = "Several processes that send to each other in a pattern.",
        defaultValueProvider = PatternsBench.Usual.class)
final class PatternsBench extends Sized {
    private static final int MOST_RANKS = 32;

    @Option(
            names = "--ranks",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many processes.")
    List<Integer> counts = List.of(4);

    @Option(names = "--pattern", split = ",", paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<Exchange> patterns = List.of(Exchange.values());

    @Override
    List<Trial> trials() {
        for (int ranks : counts) {
            if (ranks < 2 || ranks > MOST_RANKS) {
                throw new Misuse("--ranks must be from 2 to " + MOST_RANKS);
            }
            for (Exchange pattern : patterns) {
                if (!pattern.suits(ranks)) {
                    throw new Misuse(pattern + " needs --ranks 4, 8, 16 or 32; or choose others with --pattern");
                }
            }
        }
        List<Trial> trials = Trial.sweep(paths.trialsBetweenProcesses(Method.PATTERNS), Parameter.RANKS, counts);
        return sizes.sweep(Trial.sweep(trials, Parameter.PATTERN, List.of(new Steps(patterns))));
    }

    static final class Usual extends PointToPoint.Points {
        Usual() {
            super("64KiB", "100ms");
        }
    }
}
