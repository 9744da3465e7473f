package io.tocl.group;

import java.lang.foreign.MemorySegment;

/** Combines data up a tree, chunk by chunk, in an order that only the tree decides. For the thread in the operation. */
final class Reduce {
    private final Wire wire;
    private final Plan plan;

    Reduce(Wire wire, Plan plan) {
        this.wire = wire;
        this.plan = plan;
    }

    /** Changes {@code data} only at the top of the tree. */
    void run(MemorySegment data, Combiner combiner, Tree tree) throws InterruptedException {
        boolean top = tree.parent == Tree.NOBODY;
        boolean leaf = tree.branches.isEmpty();
        long chunkBytes = Math.min(data.byteSize(), Plan.chunkBytes(combiner));
        // What a branch sends, and two sums by turns: one is built while the other leaves.
        MemorySegment scratch = plan.scratch(leaf ? 0 : top ? chunkBytes : 3 * chunkBytes);
        long offset = 0;
        int turn = 0;
        do {
            MemorySegment sum = Plan.chunk(data, offset, chunkBytes);
            if (!top && !leaf) {
                wire.settle(1);
                turn ^= 1;
                sum = scratch.asSlice((1 + turn) * chunkBytes, sum.byteSize()).copyFrom(sum);
            }
            for (Tree.Branch branch : tree.branches) {
                MemorySegment part = scratch.asSlice(0, sum.byteSize());
                wire.receive(branch.rank(), part);
                combiner.combine(sum, part);
            }
            if (!top) {
                wire.post(tree.parent, sum);
            }
            offset += chunkBytes;
        } while (offset < data.byteSize());
        wire.settle(0);
    }
}
