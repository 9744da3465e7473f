package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Durable;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options of {@link Durable}. */
@Command(
        name = "durable",
        description = "Durable mail from send to acknowledgement, or what a backlog costs. Writes to java.io.tmpdir.",
        defaultValueProvider = DurableBench.Usual.class)
final class DurableBench extends Sized {
    private static final int MOST_SENDERS = 4096;
    private static final long MOST_BYTES = 1 << 30;

    @Option(
            names = "--senders",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            defaultValue = "64",
            description = "Threads that share the outbox.")
    List<Integer> senders = List.of();

    @Option(
            names = "--threads",
            split = ",",
            paramLabel = "KIND",
            defaultValue = "virtual",
            description = "What the senders are: any of ${COMPLETION-CANDIDATES}.")
    List<Parameter.ThreadKind> kinds = List.of();

    @Option(
            names = "--sync",
            split = ",",
            paramLabel = "LEVEL",
            defaultValue = "always",
            description = "Any of ${COMPLETION-CANDIDATES}, for both ends.")
    List<Durable.Level> levels = List.of();

    @Option(
            names = "--backlog",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            showDefaultValue = Visibility.NEVER,
            description = "In place of the rate, the heap and the time of a restart while N messages wait.")
    List<Integer> backlogs = List.of();

    @Override
    List<Trial> trials() {
        if (Collections.max(senders) > MOST_SENDERS) {
            throw new Misuse("--senders can be at most " + MOST_SENDERS);
        }
        if (Collections.max(sizes.sizes) > MOST_BYTES) {
            throw new Misuse("--size can be at most " + Units.size(MOST_BYTES));
        }
        if (backlogs.isEmpty()) {
            List<Trial> trials = sizes.sweep(paths.trials(Method.DURABLE));
            trials = Trial.sweep(Trial.sweep(trials, Durable.SYNC, levels), Durable.SENDERS, senders);
            return Trial.sweep(trials, Parameter.THREADS, kinds);
        }
        if (!paths.trials(Method.DURABLE).equals(new Options.Paths().trials(Method.DURABLE))) {
            throw new Misuse("--backlog stays within one process, and takes no path");
        }
        return Trial.sweep(sizes.sweep(List.of(Trial.of(Method.DURABLE))), Parameter.COUNT, backlogs);
    }

    /** A round must hold the syncs that come once a second. */
    static final class Usual extends Defaults {
        Usual() {
            super(Map.of("--size", "96", "--round-time", "2s"));
        }
    }
}
