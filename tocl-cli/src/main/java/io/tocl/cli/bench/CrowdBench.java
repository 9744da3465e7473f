package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "crowd",
        description = "Many processes that all send to each other, and what an unused or idle peer costs.",
        defaultValueProvider = CrowdBench.LongMessages.class)
final class CrowdBench extends BenchCommand.Counted {
    /** With fewer than five, no follower has both a near and a far one. */
    @Mixin
    Options.Ranks ranks = new Options.Ranks(32, 5, 256);

    @Mixin
    Options.Sizes sizes = new Options.Sizes();

    @Override
    List<Trial> trials() {
        return sizes.sweep(ranks.sweep(paths.trialsBetweenProcesses(Method.CROWD)));
    }

    /** Long enough to be offered and pulled on every path, which is what makes a link grow. */
    static final class LongMessages extends BenchCommand.Defaults {
        LongMessages() {
            super(Map.of("--size", "128KiB"));
        }
    }
}
