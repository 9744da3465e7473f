package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.BenchCommand.Timed;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tocl bench calibrate}. What it prints is a file of settings, with the measurements as comments. */
@Command(
        name = "calibrate",
        description = "Finds the two push lengths and the copy crossovers, and prints them as settings.",
        defaultValueProvider = CalibrateCommand.ShortRounds.class)
final class CalibrateCommand extends Timed {
    private static final long LEAST_BYTES = 1 << 10;
    private static final long MOST_BYTES = 64 << 20;

    @Mixin
    Options.Paths paths = new Options.Paths();

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            converter = Units.Size.class,
            description = "The message for the push lengths. By default, one that takes a few round trips.")
    @Nullable
    Long size;

    @Override
    List<Trial> trials() {
        List<Trial> pushes = paths.trials(Method.PUSH_LENGTHS, true);
        if (pushes.size() > 1 || !varied.isEmpty() || !paths.pushes.isEmpty()) {
            throw new Misuse("calibrate finds the settings for one path: give no list, --vary or --push");
        }
        if (size != null && (size < LEAST_BYTES || size > MOST_BYTES)) {
            throw new Misuse("--size must be from 1KiB to 64MiB");
        }
        return List.of(
                size == null ? pushes.getFirst() : pushes.getFirst().with(Parameter.SIZE, size),
                Trial.of(Method.CROSSOVERS).with(Parameter.PATH, Route.SHM));
    }

    @Override
    void print(Results results) {
        results.table().lines().forEach(line -> System.out.println("# " + line));
        System.out.println();
        System.out.println("# Of a long message, auto pushes " + bytes(results, Figure.AUTO_PUSH));
        System.out.println(of(results, Figure.AUTO_OVER_FOUND)
                .map(result -> Units.figure(result.value().median()) + " at " + result.spell(Parameter.SIZE))
                .collect(Collectors.joining(", ", "# The time of auto over that of these lengths: ", "")));
        System.out.println(
                "tocl.push = " + bytes(results, Figure.FIRST_PUSH) + "+" + bytes(results, Figure.SECOND_PUSH));
        System.out.println("tocl.shm.inline = " + bytes(results, Figure.INLINE_UP_TO));
        System.out.println("tocl.shm.direct = " + bytes(results, Figure.DIRECT_FROM));
    }

    /** A crossover that was never reached has no figure. */
    private static String bytes(Results results, Figure figure) {
        return of(results, figure)
                .map(result -> Units.size((long) result.value().median()))
                .findFirst()
                .orElse("off");
    }

    private static Stream<Result> of(Results results, Figure figure) {
        return results.results().stream().filter(result -> result.figure().equals(figure.label()));
    }

    static final class ShortRounds extends Defaults {
        ShortRounds() {
            super(Map.of("--round-time", "10ms", "--rounds", "21"));
        }
    }
}
