package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.LinkOptions;
import io.tocl.cli.lab.Network;
import io.tocl.cli.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

    /** How often to measure, and after what warm-up. */
    public static class WarmRounds extends Rounds {
        @Option(
                names = "--warmup",
                paramLabel = "TIME",
                converter = Units.Time.class,
                defaultValue = "1s",
                description = "The least time before measuring.")
        Duration warmup = Duration.ZERO;

        @Override
        public Pace pace() {
            return new Pace(warmup, Duration.ZERO, rounds);
        }
    }

    /** How often and how long to measure. */
    public static final class Timing extends WarmRounds {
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

    /** Where the two ends are, and how their rails are used. */
    static final class Paths {
        private static final int MOST_RAILS = 16;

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

        @Option(
                names = "--hosts",
                split = ",",
                paramLabel = "HOST",
                showDefaultValue = Visibility.NEVER,
                description = "Real machines for the ends, as in localhost,me@node2. Needs ssh.")
        List<String> hosts = List.of();

        @Option(names = "--ssh-config", paramLabel = "FILE", description = "Read by ssh in place of ~/.ssh/config.")
        @Nullable
        Path sshConfig;

        @Option(
                names = "--rail-count",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                showDefaultValue = Visibility.NEVER,
                description = "Uses the first N of the --links or of tocl.rails, or else N rails on loopback.")
        List<Integer> railCounts = List.of();

        @Option(
                names = "--striping",
                split = ",",
                paramLabel = "POLICY",
                showDefaultValue = Visibility.NEVER,
                description = "Sweeps tocl.striping: any of adaptive, round-robin, weighted.")
        List<String> stripings = List.of();

        @Option(
                names = "--fragment",
                split = ",",
                paramLabel = "SIZE",
                showDefaultValue = Visibility.NEVER,
                description = "Sweeps tocl.fragment, as in auto,16KiB,256KiB.")
        List<String> fragments = List.of();

        @Option(
                names = "--push",
                split = ",",
                paramLabel = "LENGTHS",
                showDefaultValue = Visibility.NEVER,
                description = "Sweeps tocl.push, as in auto,zero,80+680,all.")
        List<String> pushes = List.of();

        List<Trial> trials(Method method) {
            boolean sweepsRails =
                    Stream.of(railCounts, stripings, fragments, pushes).anyMatch(list -> !list.isEmpty());
            return trials(method, sweepsRails);
        }

        List<Trial> trialsBetweenProcesses(Method method) {
            if (routes.contains(Route.PROCESS)) {
                throw new Misuse(method + " needs two processes: give another --path");
            }
            return trials(method);
        }

        /** For a method that needs rails. Where the user has named no place for it, {@code settings} get the usual. */
        List<Trial> trialsOverRails(Method method, Map<String, String> settings, String usualRails) {
            if (routes.isEmpty() && hosts.isEmpty() && !links.isGiven()) {
                settings.putIfAbsent(Placement.RAILS, usualRails);
            }
            return trials(method, true);
        }

        List<Trial> trials(Method method, boolean needsRails) {
            if ((needsRails || links.isGiven()) && !routes.stream().allMatch(Route::isRail)) {
                throw new Misuse("this needs rails between hosts: --path may be tcp, udp or aeron");
            }
            List<Trial> trials = places(Trial.of(method), needsRails ? Route.TCP : Route.SHM);
            int mostRails = links.isGiven() ? links.links().size() : MOST_RAILS;
            if (railCounts.stream().anyMatch(count -> count > mostRails)) {
                throw new Misuse("--rail-count can be at most " + mostRails + " here");
            }
            trials = sweepIfGiven(trials, Parameter.RAILS, railCounts);
            trials = sweepIfGiven(trials, "tocl.striping", stripings);
            trials = sweepIfGiven(trials, "tocl.fragment", fragments);
            return sweepIfGiven(trials, "tocl.push", pushes);
        }

        private List<Trial> places(Trial trial, Route usual) {
            if (!hosts.isEmpty()) {
                if (links.isGiven() || !routes.isEmpty()) {
                    throw new Misuse("--hosts goes neither with --path nor with a lab's links; set tocl.rails");
                }
                if (!trial.method().spansMachines()) {
                    throw new Misuse(trial.method() + " needs its processes on one machine, and takes no --hosts");
                }
                return List.of(trial.with(Parameter.HOSTS, new Hosts(hosts, sshConfig)));
            }
            if (!links.isGiven()) {
                return Trial.sweep(List.of(trial), Parameter.PATH, routes.isEmpty() ? List.of(usual) : routes);
            }
            if (routes.isEmpty()) {
                return List.of(trial.with(Parameter.LINKS, new Network(2, links.links())));
            }
            if (links.namesRails()) {
                throw new Misuse("--path tries each kind on all links, and --rails gives each link its own; use one");
            }
            return routes.stream()
                    .map(route -> trial.with(Parameter.LINKS, new Network(2, links.links()).carrying(route.toString())))
                    .toList();
        }

        private static List<Trial> sweepIfGiven(List<Trial> trials, String name, List<?> values) {
            return values.isEmpty() ? trials : Trial.sweep(trials, name, values);
        }
    }

    /** How many processes take part. */
    static final class Ranks {
        @Option(
                names = "--ranks",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How many processes.")
        List<Integer> counts;

        private final int least;
        private final int most;

        Ranks(int usual, int least, int most) {
            counts = List.of(usual);
            this.least = least;
            this.most = most;
        }

        List<Trial> sweep(List<Trial> trials) {
            if (counts.stream().anyMatch(ranks -> ranks < least || ranks > most)) {
                throw new Misuse("--ranks must be from " + least + " to " + most);
            }
            return Trial.sweep(trials, Parameter.RANKS, counts);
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
