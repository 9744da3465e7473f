package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Ping-pong by size, and what its shape shows. */
final class Curve implements Drill {
    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> sizes = side.steps(Parameter.SIZE);
        MemorySegment memory = Side.allocate(sizes.getLast());
        Line line = steps.line();
        Map<Long, Part> parts = new LinkedHashMap<>();
        sizes.forEach(size -> parts.put(size, steps.pingPong(line, memory.asSlice(0, size))));
        steps.measure(parts.values());
        Map<Long, List<Double>> bandwidths = new LinkedHashMap<>();
        parts.forEach((size, part) -> {
            Lockstep.ByRound bandwidth = round -> size * 2e3 / part.ns(round);
            steps.report(Figure.ONE_WAY, round -> part.ns(round) / 2e3, Parameter.SIZE, size);
            steps.report(Figure.BANDWIDTH, bandwidth, Parameter.SIZE, size);
            bandwidths.put(
                    size,
                    IntStream.range(0, side.pace().rounds())
                            .mapToObj(bandwidth::in)
                            .toList());
        });
        // Sizes far apart say too little of the shape.
        Shape shape = new Shape(bandwidths);
        shape.worstDip().ifPresent(dip -> {
            steps.reportOnce(Figure.PEAK, shape.peak());
            steps.reportOnce(Figure.HALF_PEAK, (double) shape.firstReaching(0.5));
            steps.reportOnce(Figure.NEAR_PEAK, (double) shape.firstReaching(0.9));
            steps.reportOnce(Figure.WORST_DIP, 100 * dip.share());
            steps.reportOnce(Figure.DIP_SIZE, (double) dip.size());
        });
    }
}
