package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * The parameters of the LogGP model. An overhead is the gap less the longest computation that does not slow the flood.
 * Beyond that length the flood slows by just what is added, so one longer computation shows where it is.
 */
final class LogGp implements Drill {
    private static final int SHORT_BYTES = 8;
    private static final double COMPUTATION_PER_GAP = 1.5;

    private final Computation computation = new Computation();

    /** A flood in which one end computes for each message, and that computation alone. */
    private record Slowed(Part flood, Part alone) {
        double overheadNs(double gapNs, int round) {
            return Math.clamp(flood.ns(round) - alone.ns(round), 0, gapNs);
        }
    }

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        long size = side.size();
        int shortDepth = Pipeline.depthFor(SHORT_BYTES);
        MemorySegment shortMemory = Side.allocate(Pipeline.bytes(SHORT_BYTES, shortDepth));
        MemorySegment longMemory = Side.allocate(Pipeline.bytes(size, Pipeline.depthFor(size)));
        Line line = steps.line();
        Part trip = steps.pingPong(line, Side.allocate(SHORT_BYTES));
        Part gap = steps.flood(line, shortMemory, SHORT_BYTES, shortDepth);
        Part large = steps.flood(line, longMemory, size, Pipeline.depthFor(size));
        steps.measure(List.of(trip, gap, large));

        long work = computation.stepsFor((double) steps.agree((long) (COMPUTATION_PER_GAP * gap.medianNs())));
        Pipeline pipeline = new Pipeline(line, steps.leads(), shortMemory, SHORT_BYTES, shortDepth);
        Slowed sender = slowed(steps, pipeline, steps.leads() ? work : 0);
        Slowed receiver = slowed(steps, pipeline, steps.leads() ? 0 : work);
        steps.measure(List.of(sender.flood, sender.alone, receiver.flood, receiver.alone));

        Lockstep.ByRound perByteNs = round -> (large.ns(round) - gap.ns(round)) / size;
        steps.report(Figure.ONE_WAY, round -> trip.ns(round) / 2e3, Parameter.SIZE, SHORT_BYTES);
        steps.report(Figure.GAP, gap::ns, Parameter.SIZE, SHORT_BYTES);
        steps.report(
                Figure.SEND_OVERHEAD, round -> sender.overheadNs(gap.ns(round), round), Parameter.SIZE, SHORT_BYTES);
        steps.report(
                Figure.RECEIVE_OVERHEAD,
                round -> receiver.overheadNs(gap.ns(round), round),
                Parameter.SIZE,
                SHORT_BYTES);
        steps.report(Figure.GAP_PER_BYTE, perByteNs, Parameter.SIZE, size);
        steps.report(Figure.LARGE_ABOVE, round -> gap.ns(round) / perByteNs.in(round), Parameter.SIZE, size);
    }

    private Slowed slowed(Lockstep steps, Pipeline pipeline, long work) {
        Pace.Step message = () -> {
            pipeline.next();
            computation.run(work);
        };
        Pace.Step end = () -> {
            pipeline.finishAll();
            steps.meet();
        };
        return new Slowed(new Part(message, end), new Part(() -> computation.run(work), end));
    }
}
