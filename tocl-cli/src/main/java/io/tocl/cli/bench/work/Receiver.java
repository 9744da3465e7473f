package io.tocl.cli.bench.work;

import io.tocl.Transfer;
import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The early and the late receiver of the push-pull paper. After a barrier each end computes for x before it sends and
 * for y before it receives, and the leader sends first. The figure is half of what the leader's time has above the
 * computations that lie on its way.
 */
final class Receiver implements Drill {
    /** The two computations, in units of the shortest. */
    private record Timing(String name, int x, int y) {}

    private record Point(Timing timing, long size) {}

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> sizes = side.steps(Parameter.SIZE);
        long unitNs = 1000 * side.orders().whole(Parameter.COMPUTE);
        MemorySegment source = Side.allocate(sizes.getLast());
        MemorySegment target = Side.allocate(sizes.getLast());
        Line line = steps.line();
        Map<Point, Part> parts = new LinkedHashMap<>();
        for (Timing timing : List.of(new Timing("early", 5, 1), new Timing("late", 1, 3))) {
            for (long size : sizes) {
                Turn turn = new Turn(
                        line, source.asSlice(0, size), target.asSlice(0, size), timing.x * unitNs, timing.y * unitNs);
                parts.put(new Point(timing, size), new Part(() -> turn.play(steps)));
            }
        }
        steps.measure(parts.values());
        parts.forEach((point, part) -> steps.report(
                Figure.BEYOND_COMPUTING,
                round -> part.ns(round) / 2e3,
                Parameter.RECEIVER,
                point.timing.name,
                Parameter.SIZE,
                point.size));
    }

    /** A send returns at once, as the paper's does after its push. */
    private record Turn(Line line, MemorySegment source, MemorySegment target, long xNs, long yNs) {
        void play(Lockstep steps) throws InterruptedException {
            steps.excuse(Meter.time(steps::meet) + xNs + Math.max(xNs, yNs));
            if (!steps.leads()) {
                receive();
            }
            Computation.spin(xNs);
            Transfer<Void> send = line.startSend(source);
            if (steps.leads()) {
                receive();
            }
            send.await();
        }

        private void receive() throws InterruptedException {
            Computation.spin(yNs);
            line.receive(target);
        }
    }
}
