package io.tocl.cli.bench.work;

import io.tocl.Pieces;
import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.Map;

/** Ping-pong of blocks that lie at twice their length from each other, at both ends. */
final class Strided implements Drill {
    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        long size = side.size();
        MemorySegment flat = Side.allocate(size);
        MemorySegment sparse = Side.allocate(2 * size);
        Line line = steps.line();
        Part contiguous = steps.pingPong(line, flat);
        Map<Long, Part> parts = new LinkedHashMap<>();
        for (long block = Long.BYTES; block < size; block *= 2) {
            Blocks blocks = new Blocks(line, flat, sparse, block);
            parts.put(block, steps.turns(blocks::send, blocks::receive));
        }
        parts.put(size, contiguous);
        steps.measure(parts.values());
        parts.forEach((block, part) -> {
            steps.report(Figure.BANDWIDTH, round -> size * 2e3 / part.ns(round), Parameter.BLOCK, block);
            steps.report(Figure.OF_CONTIGUOUS, round -> contiguous.ns(round) / part.ns(round), Parameter.BLOCK, block);
        });
    }

    /** One layout. A line writes and checks flat memory, so what it looks at is copied to and from the blocks. */
    private static final class Blocks {
        private final Line line;
        private final MemorySegment flat;
        private final MemorySegment sparse;
        private final long blockBytes;
        private final Pieces pieces;

        Blocks(Line line, MemorySegment flat, MemorySegment sparse, long blockBytes) {
            this.line = line;
            this.flat = flat;
            this.sparse = sparse;
            this.blockBytes = blockBytes;
            pieces = Pieces.strided(sparse, blockBytes, 2 * blockBytes, flat.byteSize() / blockBytes);
        }

        void send() throws InterruptedException {
            line.write(line.isThorough() ? flat : sparse);
            for (long at = 0; line.isThorough() && at < flat.byteSize(); at += blockBytes) {
                MemorySegment.copy(flat, at, sparse, 2 * at, blockBytes);
            }
            line.me.send(line.peer, Side.DATA, pieces);
        }

        void receive() throws InterruptedException {
            line.me.receiveInto(line.peer, Side.DATA, pieces);
            for (long at = 0; line.isThorough() && at < flat.byteSize(); at += blockBytes) {
                MemorySegment.copy(sparse, 2 * at, flat, at, blockBytes);
            }
            line.check(line.isThorough() ? flat : sparse);
        }
    }
}
