package io.tocl.cli.bench.work;

import io.tocl.Transfer;
import io.tocl.cli.bench.work.Lockstep.Part;
import io.tocl.spi.Link;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;

/** Finds the sizes at which a message within a host should change from one way of copying to the next. */
final class Crossovers implements Drill {
    private static final long MOST_INLINE_BYTES = Link.MAX_WHOLE_BYTES;

    /** What a sender with other work computes between two looks at its transfer. */
    private static final long WORK_NS = 10_000;

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Long> small = doubling(512, MOST_INLINE_BYTES);
        List<Long> large = doubling(2 * MOST_INLINE_BYTES, 4 << 20);
        MemorySegment memory = Side.allocate(large.getLast());

        Duel inline = Duel.measure(
                side,
                steps,
                "tocl.shm.inline",
                MOST_INLINE_BYTES + "B",
                "0",
                small,
                (line, size) -> steps.pingPong(line, memory.asSlice(0, size)));
        inline.report(steps, Figure.ONE_WAY, 2, "inline", "pulled");

        // A zero buffer is there to spare a sender that has other work, so that sender's time decides.
        Duel direct = Duel.measure(
                side,
                steps,
                "tocl.shm.direct",
                "off",
                "0",
                large,
                (line, size) -> besideWork(steps, line, memory.asSlice(0, size)));
        direct.report(steps, Figure.SENDERS_TIME, 1, "chunks", "direct");

        steps.reportOnce(
                Figure.INLINE_UP_TO, inline.crossover() == 0 ? 0.0 : (double) small.get(inline.crossover() - 1));
        if (direct.crossover() < large.size()) {
            steps.reportOnce(Figure.DIRECT_FROM, (double) large.get(direct.crossover()));
        }
    }

    private static List<Long> doubling(long from, long to) {
        return Stream.iterate(from, size -> size <= to, size -> 2 * size).toList();
    }

    private static Part besideWork(Lockstep steps, Line line, MemorySegment buffer) {
        Pace.Step send = () -> {
            Transfer<Void> transfer = line.startSend(buffer);
            do {
                steps.excuse(Computation.spin(WORK_NS));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            } while (!transfer.isDone());
            transfer.await();
        };
        return new Part(steps.leads() ? send : () -> line.receive(buffer));
    }
}
