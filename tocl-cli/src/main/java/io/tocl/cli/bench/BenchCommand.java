package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Memory;
import io.tocl.cli.bench.work.Parameter.Other;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.LinkOptions;
import io.tocl.cli.lab.Network;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The methods of {@code tocl bench} and their options. */
@Command(
        name = "bench",
        description = "Measures ToCL. Options that take lists are run in every combination.",
        synopsisSubcommandLabel = "METHOD",
        commandListHeading = "Methods:%n",
        subcommands = {
            BenchCommand.PingPong.class,
            BenchCommand.Stream.class,
            BenchCommand.Transfer.class,
            BenchCommand.Failover.class,
            BenchCommand.Overlap.class,
            BenchCommand.Footprint.class,
            BenchCommand.Pairs.class,
            BenchCommand.Backlog.class,
            BenchCommand.Garbage.class,
            BenchCommand.Idle.class,
            BenchCommand.Startup.class,
            BenchCommand.Mailboxes.class,
            BenchCommand.Death.class,
            LookupBench.class,
            NamesBench.class,
            CrowdBench.class,
            CallBench.class,
            CollectiveBench.class,
            WindowBench.class,
            DurableBench.class
        })
public final class BenchCommand {
    private BenchCommand() {}

    /** A method's own defaults for options that it shares with others. */
    abstract static class Defaults implements IDefaultValueProvider {
        private final Map<String, String> values;

        Defaults(Map<String, String> values) {
            this.values = values;
        }

        @Override
        public @Nullable String defaultValue(ArgSpec argument) {
            return argument instanceof OptionSpec option ? values.get(option.longestName()) : null;
        }
    }

    /** A round must hold several large messages. */
    static final class LargeMessages extends Defaults {
        LargeMessages() {
            super(Map.of("--size", "16MiB", "--round-time", "500ms"));
        }
    }

    /** A method whose rounds have a length. */
    abstract static class Timed extends MethodCommand {
        @Mixin
        Options.Timing timing = new Options.Timing();

        @Override
        Pace pace() {
            return timing.pace();
        }
    }

    /** A method whose rounds are one event each, between two processes. */
    abstract static class Counted extends MethodCommand {
        @Mixin
        Options.Rounds rounds = new Options.Rounds();

        @Mixin
        Options.Paths paths = new Options.Paths();

        @Override
        Pace pace() {
            return rounds.pace();
        }
    }

    /** A method that times messages of chosen sizes. */
    abstract static class Sized extends Timed {
        @Mixin
        Options.Paths paths = new Options.Paths();

        @Mixin
        Options.Sizes sizes = new Options.Sizes();
    }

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
            if (faults.contains(Action.RESTORE)) {
                throw new Misuse("--fault takes cut, mute or down");
            }
            Trial trial = Trial.of(Method.FAILOVER).with(Parameter.LINKS, network);
            return sizes.sweep(Trial.sweep(List.of(trial), Parameter.FAULT, faults));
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

    @Command(
            name = "footprint",
            description = "The memory that each end needs while a message goes into a posted buffer.",
            defaultValueProvider = Footprint.HugeMessage.class)
    static final class Footprint extends Counted {
        @Mixin
        Options.Sizes sizes = new Options.Sizes();

        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trialsBetweenProcesses(Method.FOOTPRINT));
        }

        static final class HugeMessage extends Defaults {
            HugeMessage() {
                super(Map.of("--size", "1GiB"));
            }
        }
    }

    @Command(name = "garbage", description = "Heap allocated for a send and a receiveInto.")
    static final class Garbage extends Sized {
        @Override
        List<Trial> trials() {
            return sizes.sweep(paths.trials(Method.GARBAGE));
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

    @Command(name = "backlog", description = "A send and a receive while other messages wait in the mailbox.")
    static final class Backlog extends Timed {
        @Option(
                names = "--count",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How many messages wait.")
        List<Integer> counts = List.of(100_000);

        @Option(
                names = "--other",
                split = ",",
                paramLabel = "WHAT",
                description = "How they differ from the one received: any of ${COMPLETION-CANDIDATES}.")
        List<Other> others = List.of(Other.MIXED);

        @Override
        List<Trial> trials() {
            List<Trial> trials = Trial.sweep(List.of(Trial.of(Method.BACKLOG)), Parameter.OTHER, others);
            return Trial.sweep(trials, Parameter.COUNT, counts);
        }
    }

    @Command(
            name = "idle",
            description = "The CPU that a process uses while its threads wait.",
            defaultValueProvider = Idle.LongRounds.class)
    static final class Idle extends Timed {
        @Mixin
        Options.Paths paths = new Options.Paths();

        @Override
        List<Trial> trials() {
            return paths.trialsBetweenProcesses(Method.IDLE);
        }

        /** A round must be long enough to hold the library's periodic work. */
        static final class LongRounds extends Defaults {
            LongRounds() {
                super(Map.of("--round-time", "1s"));
            }
        }
    }

    @Command(name = "startup", description = "From the launch of a JVM to the answer to its first message.")
    static final class Startup extends Counted {
        @Override
        List<Trial> trials() {
            return paths.trialsBetweenProcesses(Method.STARTUP);
        }
    }

    @Command(name = "death", description = "From the kill of a process to PeerLostException in its peer.")
    static final class Death extends Counted {
        @Override
        List<Trial> trials() {
            return paths.trialsBetweenProcesses(Method.DEATH);
        }
    }

    @Command(
            name = "mailboxes",
            description = "The heap of an idle mailbox, and a message to a virtual thread on each.")
    static final class Mailboxes extends MethodCommand {
        @Option(
                names = "--count",
                split = ",",
                paramLabel = "N",
                converter = Units.Count.class,
                description = "How many mailboxes.")
        List<Integer> counts = List.of(1_000_000);

        @Override
        List<Trial> trials() {
            return Trial.sweep(List.of(Trial.of(Method.MAILBOXES)), Parameter.COUNT, counts);
        }
    }
}
