package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sends that are kept open to a depth, against as many posted receives. */
final class Flood implements Drill {
    private record Point(long size, int depth) {}

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> sizes = side.steps(Parameter.SIZE);
        List<Integer> depths =
                side.steps(Parameter.DEPTH).stream().map(Math::toIntExact).toList();
        MemorySegment memory = Side.allocate(Pipeline.bytes(sizes.getLast(), depths.getLast()));
        Line line = steps.line();
        Map<Point, Part> parts = new LinkedHashMap<>();
        for (long size : sizes) {
            depths.forEach(depth -> parts.put(new Point(size, depth), steps.flood(line, memory, size, depth)));
        }
        steps.measure(parts.values());
        parts.forEach((point, part) -> {
            Object[] at = {Parameter.SIZE, point.size, Parameter.DEPTH, point.depth};
            steps.report(Figure.MESSAGES, round -> 1e3 / part.ns(round), at);
            steps.report(Figure.BANDWIDTH, round -> point.size * 1e3 / part.ns(round), at);
        });
    }
}
