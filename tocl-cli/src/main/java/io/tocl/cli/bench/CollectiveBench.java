package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Collective;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "collective", description = "The time of a group's operation, with one member in each process.")
final class CollectiveBench extends Sized {
    private static final int MOST_RANKS = 32;

    @Option(
            names = "--ranks",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many processes.")
    List<Integer> counts = List.of(2);

    @Option(names = "--operation", split = ",", paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<Collective> operations = List.of(Collective.BARRIER, Collective.ALL_REDUCE);

    @Override
    List<Trial> trials() {
        if (counts.stream().anyMatch(ranks -> ranks < 2 || ranks > MOST_RANKS)) {
            throw new Misuse("--ranks must be from 2 to " + MOST_RANKS);
        }
        requireWholeLongs(sizes.sizes);
        List<Trial> places = Trial.sweep(paths.trialsBetweenProcesses(Method.COLLECTIVE), Parameter.RANKS, counts);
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
