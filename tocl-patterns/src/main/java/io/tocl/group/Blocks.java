package io.tocl.group;

import java.lang.foreign.MemorySegment;

/**
 * Scatter and gather. Small blocks travel in bundles along a tree. Large ones go straight between the root and their
 * member, several at a time, since a tree would only copy them more often. For the thread in the operation.
 */
final class Blocks {
    private static final int MAX_BUNDLED_BLOCK_BYTES = 2048;

    private final Wire wire;
    private final Plan plan;

    Blocks(Wire wire, Plan plan) {
        this.wire = wire;
        this.plan = plan;
    }

    void scatter(MemorySegment all, MemorySegment mine, int root) throws InterruptedException {
        long bytes = mine.byteSize();
        if (isBundled(bytes)) {
            scatterBundles(all, mine, plan.tree(root, 0));
        } else if (plan.rank == root) {
            int[] order = plan.roster.inOrderFrom(root);
            for (int i = 1; i < order.length; i++) {
                wire.post(order[i], block(all, order[i], bytes));
            }
            wire.settle(0); // first, since the root's block may lie anywhere in what is being sent
            mine.copyFrom(block(all, root, bytes));
        } else {
            wire.receive(root, mine);
        }
    }

    void gather(MemorySegment mine, MemorySegment all, int root) throws InterruptedException {
        long bytes = mine.byteSize();
        if (isBundled(bytes)) {
            gatherBundles(mine, all, plan.tree(root, 0));
        } else if (plan.rank == root) {
            block(all, root, bytes).copyFrom(mine);
            int[] order = plan.roster.inOrderFrom(root);
            for (int i = 1; i < order.length; i++) {
                wire.receive(order[i], block(all, order[i], bytes));
            }
        } else {
            wire.send(root, mine);
        }
    }

    static MemorySegment block(MemorySegment all, int index, long bytes) {
        return all.asSlice(index * bytes, bytes);
    }

    private void scatterBundles(MemorySegment all, MemorySegment mine, Tree tree) throws InterruptedException {
        long bytes = mine.byteSize();
        MemorySegment bundle = plan.scratch(tree.members * bytes);
        if (tree.parent == Tree.NOBODY) {
            int[] order = plan.roster.inOrderFrom(tree.root);
            for (int i = 0; i < order.length; i++) {
                MemorySegment.copy(all, order[i] * bytes, bundle, i * bytes, bytes);
            }
        } else {
            wire.receive(tree.parent, bundle);
        }
        for (Tree.Branch branch : tree.branches.reversed()) {
            wire.post(branch.rank(), bundle.asSlice(branch.offset() * bytes, branch.members() * bytes));
        }
        MemorySegment.copy(bundle, 0, mine, 0, bytes);
    }

    private void gatherBundles(MemorySegment mine, MemorySegment all, Tree tree) throws InterruptedException {
        long bytes = mine.byteSize();
        MemorySegment bundle = plan.scratch(tree.members * bytes).copyFrom(mine);
        for (Tree.Branch branch : tree.branches) {
            wire.receive(branch.rank(), bundle.asSlice(branch.offset() * bytes, branch.members() * bytes));
        }
        if (tree.parent == Tree.NOBODY) {
            int[] order = plan.roster.inOrderFrom(tree.root);
            for (int i = 0; i < order.length; i++) {
                MemorySegment.copy(bundle, i * bytes, all, order[i] * bytes, bytes);
            }
        } else {
            wire.send(tree.parent, bundle);
        }
    }

    private boolean isBundled(long bytes) {
        return bytes <= MAX_BUNDLED_BLOCK_BYTES && bytes * plan.roster.size() <= Plan.CHUNK_BYTES;
    }
}
