package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.BenchCommand.LargeMessages;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.BenchCommand.Timed;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Steps;
import io.tocl.cli.text.Units;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The methods that sweep sizes and shapes between two mailboxes, all within one pair of JVMs. */
final class PointToPoint {
    private PointToPoint() {}

    /** A method with many points, whose rounds are short. */
    abstract static class Stepped extends Sized {
        /** Returns the method's trials, which each go through all sizes. */
        List<Trial> stepping(List<Trial> trials) {
            return Trial.sweep(trials, Parameter.SIZE, List.of(Steps.sorted(sizes.sizes)));
        }
    }

    /** Defaults for a {@link Stepped} method. */
    abstract static class Points extends Defaults {
        Points(String sizes, String roundTime) {
            super(Map.of("--size", sizes, "--round-time", roundTime));
        }
    }

    @Command(
            name = "curve",
            description = "Ping-pong at and just off each power of two: where it nears its peak, and where it dips.",
            defaultValueProvider = Curve.ShortRounds.class)
    static final class Curve extends Timed {
        @Mixin
        Options.Paths paths = new Options.Paths();

        @Option(names = "--from", paramLabel = "SIZE", converter = Units.Size.class, description = "The first size.")
        long from = 1;

        @Option(
                names = "--to",
                paramLabel = "SIZE",
                converter = Units.Size.class,
                defaultValue = "4MiB",
                description = "The last size.")
        long to;

        @Override
        List<Trial> trials() {
            if (from > to) {
                throw new Misuse("--from must not be above --to");
            }
            return Trial.sweep(paths.trials(Method.CURVE), Parameter.SIZE, List.of(Steps.aroundPowers(from, to)));
        }

        static final class ShortRounds extends Defaults {
            ShortRounds() {
                super(Map.of("--round-time", "20ms"));
            }
        }
    }

    @Command(
            name = "bothway",
            description = "A stream in both directions at once.",
            defaultValueProvider = BothWay.Usual.class)
    static final class BothWay extends Stepped {
        @Override
        List<Trial> trials() {
            return stepping(paths.trials(Method.BOTHWAY));
        }

        static final class Usual extends Points {
            Usual() {
                super("8,1KiB,64KiB,1MiB", "100ms");
            }
        }
    }

    @Command(
            name = "flood",
            description = "Keeps sends open: waits for half of them, and starts as many.",
            defaultValueProvider = Flood.Usual.class)
    static final class Flood extends Stepped {
        private static final int MOST_OPEN = 65_536;
        private static final long MOST_OPEN_BYTES = 1L << 30;

        @Option(
                names = "--depth",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How many sends are open.")
        List<Integer> depths = List.of(1, 4, 16, 64);

        @Override
        List<Trial> trials() {
            int deepest = Collections.max(depths);
            if (deepest > MOST_OPEN || Collections.max(sizes.sizes) > MOST_OPEN_BYTES / deepest) {
                throw new Misuse("a flood keeps at most 65536 sends and 1GiB open: lower --depth or --size");
            }
            return Trial.sweep(stepping(paths.trials(Method.FLOOD)), Parameter.DEPTH, List.of(Steps.sorted(depths)));
        }

        static final class Usual extends Points {
            Usual() {
                super("8,1KiB,64KiB,1MiB", "50ms");
            }
        }
    }

    @Command(
            name = "loggp",
            description = "The gap, the gap per byte and the overheads of the LogGP model.",
            defaultValueProvider = LogGp.Usual.class)
    static final class LogGp extends Sized {
        @Override
        List<Trial> trials() {
            if (Collections.min(sizes.sizes) <= Long.BYTES) {
                throw new Misuse("--size is the long message, and must be above 8");
            }
            return sizes.sweep(paths.trials(Method.LOGGP));
        }

        static final class Usual extends Points {
            Usual() {
                super("1MiB", "100ms");
            }
        }
    }

    @Command(name = "persistence", description = "The share of a message's overhead that a prepared transfer saves.")
    static final class Persistence extends Stepped {
        @Override
        List<Trial> trials() {
            return stepping(paths.trials(Method.PERSISTENCE));
        }
    }

    @Command(
            name = "reuse",
            description = "Ping-pong with 0 to 100%% of the messages in the same buffer.",
            defaultValueProvider = Reuse.Usual.class)
    static final class Reuse extends Stepped {
        @Override
        List<Trial> trials() {
            return stepping(paths.trials(Method.REUSE));
        }

        static final class Usual extends Points {
            Usual() {
                super("4KiB,64KiB,1MiB", "50ms");
            }
        }
    }

    @Command(
            name = "strided",
            description = "Ping-pong of blocks with gaps between them, as a share of the contiguous rate.",
            defaultValueProvider = Strided.Usual.class)
    static final class Strided extends Sized {
        @Override
        List<Trial> trials() {
            if (sizes.sizes.stream().anyMatch(size -> size < 16 || Long.bitCount(size) != 1)) {
                throw new Misuse("--size must be a power of two from 16, so that every block divides it");
            }
            return sizes.sweep(paths.trials(Method.STRIDED));
        }

        static final class Usual extends Points {
            Usual() {
                super("256KiB", "50ms");
            }
        }
    }

    @Command(
            name = "asynchrony",
            description = "The share of a transfer that is spent neither starting it nor waiting for it.",
            defaultValueProvider = LargeMessages.class)
    static final class Asynchrony extends Sized {
        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trials(Method.ASYNCHRONY));
        }
    }

    @Command(
            name = "latency",
            description = "Percentiles of the round trip at a fixed rate, from when each message was due.",
            defaultValueProvider = Latency.Usual.class)
    static final class Latency extends Sized {
        @Option(
                names = "--rate",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "Messages a second.")
        List<Integer> rates = List.of(10_000, 50_000);

        @Override
        List<Trial> trials() {
            return Trial.sweep(sizes.sweep(paths.trials(Method.LATENCY)), Parameter.RATE, List.of(Steps.sorted(rates)));
        }

        static final class Usual extends Points {
            Usual() {
                super("64", "1s");
            }
        }
    }
}
