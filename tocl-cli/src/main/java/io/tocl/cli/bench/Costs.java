package io.tocl.cli.bench;

import io.tocl.cli.bench.BenchCommand.Counted;
import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.BenchCommand.Sized;
import io.tocl.cli.bench.BenchCommand.Timed;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Other;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The methods that measure what ToCL takes beside the time of a message: memory, CPU, and time to start or to notice. */
final class Costs {
    private Costs() {}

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
