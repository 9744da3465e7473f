package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.BenchCommand.LargeMessages;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.lab.Action;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The methods for several rails at once. Unless told otherwise, they run on emulated rails, which need no root. */
final class Bonds {
    private Bonds() {}

    private static String emulated(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(rail -> "tcp:127.0.0." + rail + ";rate=500Mbit")
                .collect(Collectors.joining(","));
    }

    @Command(
            name = "bonding",
            description = "Throughput on the first rail, the first two and so on, over the sum of each alone.",
            defaultValueProvider = LargeMessages.class)
    static final class Bonding extends Sized {
        private static final int USUAL_RAILS = 4;

        @Override
        List<Trial> trials() {
            List<Trial> trials = paths.trialsOverRails(Method.BONDING, settings, emulated(USUAL_RAILS));
            if (paths.railCounts.isEmpty()) {
                String given = settings.get(Placement.RAILS);
                int rails = trials.getFirst()
                        .network()
                        .map(network -> network.links().size())
                        .orElse(given == null ? USUAL_RAILS : given.split(",", -1).length);
                trials = Trial.sweep(
                        trials,
                        Parameter.RAILS,
                        IntStream.rangeClosed(1, rails).boxed().toList());
            }
            return sizes.sweep(trials);
        }
    }

    @Command(
            name = "timeline",
            description = "What each rail sends over time, also while the first of the --links fails.",
            defaultValueProvider = Timeline.Usual.class)
    static final class Timeline extends MethodCommand {
        @Mixin
        Options.Paths paths = new Options.Paths();

        @Mixin
        Options.Sizes sizes = new Options.Sizes();

        @Option(
                names = "--time",
                paramLabel = "TIME",
                converter = Units.Time.class,
                defaultValue = "3s",
                description = "How long to watch.")
        Duration time = Duration.ZERO;

        @Option(
                names = "--warmup",
                paramLabel = "TIME",
                converter = Units.Time.class,
                defaultValue = "1s",
                description = "The least time before that.")
        Duration warmup = Duration.ZERO;

        @Option(
                names = "--fault",
                split = ",",
                paramLabel = "HOW",
                showDefaultValue = Visibility.NEVER,
                description = "What the first link suffers in the middle third of the time: any of cut, mute, down.")
        List<Action> faults = List.of();

        @Override
        Pace pace() {
            return new Pace(warmup, time, 1);
        }

        @Override
        List<Trial> trials() {
            List<Trial> trials = sizes.sweep(paths.trialsOverRails(Method.TIMELINE, settings, emulated(2)));
            if (faults.isEmpty()) {
                return trials;
            }
            if (trials.getFirst().network().isEmpty()) {
                throw new Misuse("--fault needs the links of a lab, as in --links 1Gbit,1Gbit");
            }
            return Breakage.sweep(trials, faults);
        }

        static final class Usual extends Defaults {
            Usual() {
                super(Map.of("--size", "16MiB"));
            }
        }
    }
}
