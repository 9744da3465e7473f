package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.CallLoad;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options of {@code bench call}. */
@Command(
        name = "call",
        description = "Blocking calls of a procedure that echoes: their rate and the percentiles of their round trip.",
        defaultValueProvider = CallBench.Usual.class)
final class CallBench extends Sized {
    private static final int MOST_CALLERS = 10_000;
    private static final long MOST_OPEN_BYTES = 256L << 20;

    @Option(names = "--handler", split = ",", paramLabel = "WHERE", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<CallLoad.Handling> handlings = List.of(CallLoad.Handling.values());

    @Option(
            names = "--callers",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "How many threads call. One is a platform thread, and more are virtual.")
    List<Integer> callers = List.of(1);

    @Option(
            names = "--rate",
            split = ",",
            paramLabel = "N",
            converter = Units.Count.class,
            showDefaultValue = Visibility.NEVER,
            description = "Calls a second of all callers together. Without it, each calls again at once.")
    List<Integer> rates = List.of();

    @Override
    List<Trial> trials() {
        int most = Collections.max(callers);
        if (most > MOST_CALLERS || Collections.max(sizes.sizes) > MOST_OPEN_BYTES / most) {
            throw new Misuse("at most " + MOST_CALLERS + " calls and 256MiB may be open: lower --callers or --size");
        }
        List<Trial> trials = Trial.sweep(sizes.sweep(paths.trials(Method.CALL)), CallLoad.HANDLER, handlings);
        trials = Trial.sweep(trials, CallLoad.CALLERS, callers);
        return rates.isEmpty() ? trials : Trial.sweep(trials, Parameter.RATE, rates);
    }

    static final class Usual extends PointToPoint.Points {
        Usual() {
            super("64", "500ms");
        }
    }
}
