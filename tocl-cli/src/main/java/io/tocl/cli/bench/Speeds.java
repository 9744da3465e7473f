package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.BenchCommand.LargeMessages;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.BenchCommand.Timed;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Memory;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.LinkOptions;
import io.tocl.cli.lab.Network;
import io.tocl.cli.text.Units;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The methods that time one kind of message in JVMs of its own. */
final class Speeds {
    private Speeds() {}

    @Command(name = "pingpong", description = "Half the round trip of a message.")
    static final class PingPong extends Sized {
        private static final long MOST_HEAP_BYTES = Integer.MAX_VALUE - 8;

        @Option(names = "--memory", split = ",", paramLabel = "KIND", description = "Any of ${COMPLETION-CANDIDATES}.")
        List<Memory> memories = List.of(Memory.NATIVE);

        @Override
        List<Trial> trials() {
            if (memories.contains(Memory.HEAP) && sizes.sizes.stream().anyMatch(size -> size > MOST_HEAP_BYTES)) {
                throw new Misuse("an array holds less than 2GiB: give a smaller --size, or --memory native");
            }
            return sizes.sweep(Trial.sweep(paths.trials(Method.PINGPONG), Parameter.MEMORY, memories));
        }
    }

    @Command(name = "stream", description = "The rate of messages that go one way.")
    static final class Stream extends Sized {
        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trials(Method.STREAM));
        }
    }

    @Command(
            name = "transfer",
            description = "Messages one way, each answered before the next, and the bytes on each rail.",
            defaultValueProvider = LargeMessages.class)
    static final class Transfer extends Sized {
        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trials(Method.TRANSFER));
        }
    }

    @Command(
            name = "failover",
            description = "The worst message of a transfer while the first of the --links breaks.",
            defaultValueProvider = LargeMessages.class)
    static final class Failover extends Timed {
        @Mixin
        LinkOptions links = new LinkOptions();

        @Mixin
        Options.Sizes sizes = new Options.Sizes();

        @Option(names = "--fault", split = ",", paramLabel = "HOW", description = "Any of cut, mute, down.")
        List<Action> faults = List.of(Action.CUT);

        @Override
        List<Trial> trials() {
            Network network = new Network(2, links.links());
            if (network.links().size() < 2) {
                throw new Misuse("failover needs two links or more, as in --links 1Gbit,1Gbit");
            }
            Trial trial = Trial.of(Method.FAILOVER).with(Parameter.LINKS, network);
            return sizes.sweep(Breakage.sweep(List.of(trial), faults));
        }
    }

    @Command(
            name = "overlap",
            description = "The share of a transfer that hides behind a computation.",
            defaultValueProvider = LargeMessages.class)
    static final class Overlap extends Sized {
        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trials(Method.OVERLAP));
        }
    }

    @Command(name = "pairs", description = "64 B round trips of many pairs of threads together.")
    static final class Pairs extends Timed {
        @Mixin
        Options.Paths paths = new Options.Paths();

        @Option(
                names = "--pairs",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How many pairs.")
        List<Integer> pairs = List.of(256);

        @Option(names = "--threads", split = ",", paramLabel = "KIND", description = "Any of ${COMPLETION-CANDIDATES}.")
        List<ThreadKind> threads = List.of(ThreadKind.VIRTUAL);

        @Override
        List<Trial> trials() {
            return Trial.sweep(
                    Trial.sweep(paths.trials(Method.PAIRS), Parameter.THREADS, threads), Parameter.PAIRS, pairs);
        }
    }
}
