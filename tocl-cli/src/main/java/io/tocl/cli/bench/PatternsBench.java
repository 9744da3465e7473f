package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Exchange;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Steps;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "patterns",
        description = "Several processes that send to each other in a pattern.",
        defaultValueProvider = PatternsBench.Usual.class)
final class PatternsBench extends Sized {
    @Mixin
    Options.Ranks ranks = new Options.Ranks(4, 2, 32);

    @Option(names = "--pattern", split = ",", paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<Exchange> patterns = List.of(Exchange.values());

    @Override
    List<Trial> trials() {
        List<Trial> trials = ranks.sweep(paths.trialsBetweenProcesses(Method.PATTERNS));
        for (int count : ranks.counts) {
            for (Exchange pattern : patterns) {
                if (!pattern.suits(count)) {
                    throw new Misuse(pattern + " needs --ranks 4, 8, 16 or 32; or choose others with --pattern");
                }
            }
        }
        return sizes.sweep(Trial.sweep(trials, Parameter.PATTERN, List.of(new Steps(patterns))));
    }

    static final class Usual extends PointToPoint.Points {
        Usual() {
            super("64KiB", "100ms");
        }
    }
}
