package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Ping-pong in which only a share of the messages use the same buffer, and the rest one that has left the caches. */
final class Reuse implements Drill {
    private static final List<Integer> PERCENTS = List.of(0, 25, 50, 75, 100);
    private static final long POOL_BYTES = 256 << 20;
    private static final int PAGE_BYTES = 4096;

    private record Point(long size, int percent) {}

    /** Hands out the same buffer for a share of the calls, evenly spread, and the next of a pool for the others. */
    private static final class Buffers {
        private final MemorySegment pool;
        private final MemorySegment same;
        private final int percent;
        private final long strideBytes;
        private long at;
        private int credit;

        Buffers(MemorySegment pool, Point point) {
            this.pool = pool;
            same = Side.allocate(point.size);
            percent = point.percent;
            strideBytes = Math.ceilDiv(Math.max(1, point.size), PAGE_BYTES) * PAGE_BYTES;
        }

        MemorySegment next() {
            credit += percent;
            if (credit >= 100) {
                credit -= 100;
                return same;
            }
            at = at + 2 * strideBytes > pool.byteSize() ? 0 : at + strideBytes;
            return pool.asSlice(at, same.byteSize());
        }
    }

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> sizes = side.steps(Parameter.SIZE);
        long halfBytes = Math.max(POOL_BYTES / 2, 2 * sizes.getLast());
        MemorySegment sendPool = Side.allocate(halfBytes);
        MemorySegment receivePool = Side.allocate(halfBytes);
        Line line = steps.line();
        Map<Point, Part> parts = new LinkedHashMap<>();
        for (long size : sizes) {
            for (int percent : PERCENTS) {
                Point point = new Point(size, percent);
                Buffers sources = new Buffers(sendPool, point);
                Buffers targets = new Buffers(receivePool, point);
                parts.put(point, steps.turns(() -> line.send(sources.next()), () -> line.receive(targets.next())));
            }
        }
        steps.measure(parts.values());
        parts.forEach((point, part) -> {
            Object[] at = {Parameter.SIZE, point.size, Parameter.REUSE, point.percent};
            steps.report(Figure.ONE_WAY, round -> part.ns(round) / 2e3, at);
            steps.report(Figure.BANDWIDTH, round -> point.size * 2e3 / part.ns(round), at);
        });
    }
}
