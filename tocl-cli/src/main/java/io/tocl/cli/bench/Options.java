package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.LinkOptions;
import io.tocl.cli.lab.Network;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Groups of options that several methods take. */
public final class Options {
    private Options() {}

    /** How often to measure. */
    public static class Rounds {
        @Option(
                names = "--rounds",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How often to measure.")
        int rounds = 5;

        /** Returns the pace that was asked for. */
        public Pace pace() {
            return new Pace(Duration.ZERO, Duration.ZERO, rounds);
        }
    }

    /** How often and how long to measure. */
    public static final class Timing extends Rounds {
        @Option(
                names = "--warmup",
                paramLabel = "TIME",
                converter = Units.Time.class,
                defaultValue = "1s",
                description = "The least time before measuring.")
        Duration warmup = Duration.ZERO;

        @Option(
                names = "--round-time",
                paramLabel = "TIME",
                converter = Units.Time.class,
                defaultValue = "200ms",
                description = "The length of a round.")
        Duration round = Duration.ZERO;

        @Override
        public Pace pace() {
            return new Pace(warmup, round, rounds);
        }
    }

    /** Where the two ends are. */
    static final class Paths {
        @Option(
                names = "--path",
                split = ",",
                paramLabel = "PATH",
                showDefaultValue = Visibility.NEVER,
                description =
                        "Any of ${COMPLETION-CANDIDATES}: one process, one host (the default), or a rail on loopback.")
        List<Route> routes = List.of();

        @Mixin
        LinkOptions links = new LinkOptions();

        List<Trial> trials(Method method) {
            if (!links.isGiven()) {
                return Trial.sweep(
                        List.of(Trial.of(method)), Parameter.PATH, routes.isEmpty() ? List.of(Route.SHM) : routes);
            }
            if (!routes.isEmpty()) {
                throw new Misuse(
                        "--path does not go with the options of a lab's links; choose their kind with --rails");
            }
            return List.of(Trial.of(method).with(Parameter.LINKS, new Network(2, links.links())));
        }

        List<Trial> trialsBetweenProcesses(Method method) {
            if (routes.contains(Route.PROCESS)) {
                throw new Misuse(method + " needs two processes: give another --path");
            }
            return trials(method);
        }
    }

    /** How long the messages are. */
    static final class Sizes {
        @Option(
                names = "--size",
                split = ",",
                paramLabel = "SIZE",
                converter = Units.Size.class,
                defaultValue = "8",
                description = "Bytes in a message, as in 8,64KiB,16MiB.")
        List<Long> sizes = List.of();

        List<Trial> sweep(List<Trial> trials) {
            return Trial.sweep(trials, Parameter.SIZE, sizes);
        }
    }
}
