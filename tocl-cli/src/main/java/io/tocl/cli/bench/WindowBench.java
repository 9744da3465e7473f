package io.tocl.cli.bench;

import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.OneSided;
import io.tocl.cli.bench.work.Parameter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "window", description = "Operations on a window whose owner sleeps, each complete before the next.")
final class WindowBench extends Sized {
    @Option(names = "--operation", split = ",", paramLabel = "NAME", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<OneSided> operations = List.of(OneSided.PUT, OneSided.GET);

    @Override
    List<Trial> trials() {
        CollectiveBench.requireWholeLongs(sizes.sizes);
        List<Trial> trials = new ArrayList<>();
        for (OneSided operation : operations) {
            List<Trial> some =
                    Trial.sweep(paths.trialsBetweenProcesses(Method.WINDOW), Parameter.OPERATION, List.of(operation));
            trials.addAll(
                    operation.isAtomic()
                            ? Trial.sweep(some, Parameter.SIZE, List.of((long) Long.BYTES))
                            : sizes.sweep(some));
        }
        return trials;
    }
}
