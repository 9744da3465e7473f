package io.tocl.cli.bench;

import io.tocl.cli.bench.BenchCommand.Defaults;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The experiments of the push-pull paper. Unless told otherwise, they run on a link like the paper's. */
final class PushPull {
    private static final String FAST_ETHERNET = "tcp:127.0.0.1;rate=100Mbit;delay=35us";
    private static final String PAPERS_LENGTHS = "80+680";

    private PushPull() {}

    @Command(
            name = "ablation",
            description = "Ping-pong with masking, with overlap, with both and with neither.",
            defaultValueProvider = Ablation.Usual.class)
    static final class Ablation extends PointToPoint.Stepped {
        @Override
        List<Trial> trials() {
            return stepping(paths.trialsOverRails(Method.ABLATION, settings, FAST_ETHERNET));
        }

        static final class Usual extends Defaults {
            Usual() {
                super(Map.of(
                        "--size",
                        "256,760,800,1400,4KiB,8KiB",
                        "--round-time",
                        "10ms",
                        "--rounds",
                        "25",
                        "--push",
                        PAPERS_LENGTHS));
            }
        }
    }

    @Command(
            name = "receiver",
            description = "Ping-pong between computations that make the receiver early or late.",
            defaultValueProvider = Receiver.Usual.class)
    static final class Receiver extends PointToPoint.Stepped {
        @Option(
                names = "--compute",
                paramLabel = "MICROSECONDS",
                converter = Units.Count.class,
                description = "The shortest computation; the others take three and five times as long.")
        int computeMicros = 500;

        @Override
        List<Trial> trials() {
            List<Trial> trials = paths.trialsOverRails(Method.RECEIVER, settings, FAST_ETHERNET);
            return stepping(Trial.sweep(trials, Parameter.COMPUTE, List.of(computeMicros)));
        }

        static final class Usual extends Defaults {
            Usual() {
                super(Map.of(
                        "--size",
                        "8,760,1400,3KiB,8KiB",
                        "--round-time",
                        "10ms",
                        "--rounds",
                        "25",
                        "--push",
                        "zero," + PAPERS_LENGTHS + ",all"));
            }
        }
    }
}
