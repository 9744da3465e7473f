package io.tocl.cli.bench.work;

import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends or receives that are open at once, each with a buffer of its own, and end in order. One thread uses it. */
final class Pipeline {
    private static final int CACHE_LINE_BYTES = 64;

    private final Line line;
    private final boolean sends;
    private final MemorySegment[] buffers;
    private final @Nullable Transfer<?>[] transfers;
    private int oldest;
    private int open;

    /** Makes one whose buffers are parts of {@code memory}, which has at least {@link #bytes}. */
    Pipeline(Line line, boolean sends, MemorySegment memory, long size, int depth) {
        this.line = line;
        this.sends = sends;
        buffers = new MemorySegment[depth];
        Arrays.setAll(buffers, slot -> memory.asSlice(bytes(size, slot), size));
        transfers = new Transfer<?>[depth];
    }

    /** Makes one with memory of its own. */
    Pipeline(Line line, boolean sends, long size, int depth) {
        this(line, sends, Side.allocate(bytes(size, depth)), size, depth);
    }

    static long bytes(long size, int depth) {
        return Math.ceilDiv(size, CACHE_LINE_BYTES) * CACHE_LINE_BYTES * depth;
    }

    /** Returns a depth that keeps a path busy with messages of this size, in bounded memory. */
    static int depthFor(long size) {
        return Math.clamp((8 << 20) / Math.max(1, size), 2, 64);
    }

    /** Starts one more, after waiting for half of them if all are open. */
    void next() throws InterruptedException {
        if (isFull()) {
            while (open > buffers.length / 2) {
                finishOldest();
            }
        }
        start();
    }

    boolean isFull() {
        return open == buffers.length;
    }

    /** Starts one more. There must be room. */
    void start() {
        int slot = oldest + open++;
        slot -= slot < buffers.length ? 0 : buffers.length;
        transfers[slot] =
                sends ? line.startSend(buffers[slot]) : line.me.receiveIntoAsync(line.peer, Side.DATA, buffers[slot]);
    }

    boolean isOldestDone() {
        return open > 0 && Objects.requireNonNull(transfers[oldest]).isDone();
    }

    void finishOldest() throws InterruptedException {
        Objects.requireNonNull(transfers[oldest]).await();
        if (!sends) {
            line.check(buffers[oldest]);
        }
        oldest = oldest + 1 == buffers.length ? 0 : oldest + 1;
        open--;
    }

    void finishAll() throws InterruptedException {
        while (open > 0) {
            finishOldest();
        }
    }
}
