package io.tocl.cli.bench;

import io.tocl.cli.Menu;
import io.tocl.cli.bench.work.Pace;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** {@code tocl bench}: its list of methods, the kinds that they are of, and the overview. */
@Command(
        name = "bench",
        description =
                "Measures ToCL. Without a method, gives an overview within a minute. Lists run in every combination.",
        synopsisSubcommandLabel = "[METHOD]",
        commandListHeading = "Methods:%n")
public final class BenchCommand extends MethodCommand implements Menu {
    private BenchCommand() {}

    @Override
    public List<Class<?>> subcommands() {
        return List.of(
                Speeds.PingPong.class,
                Speeds.Stream.class,
                Speeds.Transfer.class,
                Speeds.Failover.class,
                Bonds.Bonding.class,
                Bonds.Timeline.class,
                Speeds.Overlap.class,
                PointToPoint.Asynchrony.class,
                PointToPoint.Curve.class,
                PointToPoint.BothWay.class,
                PointToPoint.Flood.class,
                PointToPoint.LogGp.class,
                PointToPoint.Latency.class,
                PointToPoint.Persistence.class,
                PointToPoint.Reuse.class,
                PointToPoint.Strided.class,
                PushPull.Ablation.class,
                PushPull.Receiver.class,
                PatternsBench.class,
                CalibrateCommand.class,
                RecordCommand.class,
                ReplayCommand.class,
                Costs.Footprint.class,
                Speeds.Pairs.class,
                Costs.Backlog.class,
                Costs.Garbage.class,
                Costs.Idle.class,
                Costs.Startup.class,
                Costs.Mailboxes.class,
                Costs.Death.class,
                LookupBench.class,
                NamesBench.class,
                CrowdBench.class,
                CallBench.class,
                CollectiveBench.class,
                WindowBench.class,
                DurableBench.class);
    }

    @Override
    List<Trial> trials() {
        return Overview.trials();
    }

    @Override
    Pace pace() {
        return Overview.PACE;
    }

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
}
