package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench lookup}. */
@Command(name = "lookup", description = "A process's first lookup of a name, and its later ones.")
final class LookupBench extends MethodCommand {
    @Mixin
    DirectoryOptions directory = new DirectoryOptions();

    @Option(
            names = "--count",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many names are looked up in turn.")
    List<Integer> counts = List.of(2000);

    @Mixin
    Options.Timing timing = new Options.Timing();

    @Override
    List<Trial> trials() {
        return Trial.sweep(directory.trials(Method.LOOKUP, settings, varied), Parameter.COUNT, counts);
    }

    @Override
    Pace pace() {
        return timing.pace();
    }
}
