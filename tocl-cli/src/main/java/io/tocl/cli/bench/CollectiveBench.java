package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Collective;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "collective", description = "The time of a group's operation, with one member in each process.")
final class CollectiveBench extends Sized {
    @Mixin
    Options.Ranks ranks = new Options.Ranks(2, 2, 32);

    @Option(names = "--operation", split = ",", paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<Collective> operations = List.of(Collective.BARRIER, Collective.ALL_REDUCE);

    @Override
    List<Trial> trials() {
        requireWholeLongs(sizes.sizes);
        List<Trial> places = ranks.sweep(paths.trialsBetweenProcesses(Method.COLLECTIVE));
        List<Trial> trials = new ArrayList<>();
        for (Collective operation : operations) {
            List<Trial> some = Trial.sweep(places, Parameter.OPERATION, List.of(operation));
            trials.addAll(operation == Collective.BARRIER ? some : sizes.sweep(some));
        }
        return trials;
    }

    static void requireWholeLongs(List<Long> sizes) {
        if (sizes.stream().anyMatch(size -> size == 0 || size % Long.BYTES != 0)) {
            throw new Misuse("--size must be 8 or a multiple of it, since the data is an array of longs");
        }
    }
}
