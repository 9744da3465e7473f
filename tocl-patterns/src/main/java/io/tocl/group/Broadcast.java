package io.tocl.group;

import io.tocl.Loan;
import io.tocl.Tocl;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Moves data down a tree, chunk by chunk. On a host with several readers, the leader writes each chunk once into a
 * buffer that they all share. For the thread in the operation.
 */
final class Broadcast {
    /** Shorter data is cheaper to copy for each reader than to share. */
    private static final int MIN_SHARED_BYTES = 4096;
    /** How many chunks a leader may be ahead of its slowest reader. It bounds what one broadcast takes of the pool. */
    private static final int AHEAD = 4;

    private final Tocl tocl;
    private final Wire wire;
    private final int rank;
    private final int readers;

    Broadcast(Tocl tocl, Wire wire, Plan plan) {
        this.tocl = tocl;
        this.wire = wire;
        rank = plan.rank;
        readers = plan.roster.hosts[plan.roster.hostOf(rank)].length - 1;
    }

    void run(MemorySegment data, Tree tree) throws InterruptedException {
        boolean shared = readers > 1 && data.byteSize() >= MIN_SHARED_BYTES;
        long chunks = Math.max(1, Math.ceilDiv(data.byteSize(), Plan.CHUNK_BYTES));
        for (long i = 0; i < chunks; i++) {
            MemorySegment chunk = Plan.chunk(data, i * Plan.CHUNK_BYTES, Plan.CHUNK_BYTES);
            if (!shared) {
                relay(chunk, tree, 0);
            } else if (tree.leader == rank) {
                relay(chunk, tree, tree.nearBranches);
                share(chunk, tree.followers, i >= AHEAD);
            } else {
                wire.receiveShared(tree.leader, chunk);
                if (i + AHEAD < chunks) {
                    wire.send(tree.leader, Memory.EMPTY);
                }
            }
        }
    }

    /** Receives a chunk, and passes it to the branches down to {@code lastBranch}: far and large ones first. */
    private void relay(MemorySegment chunk, Tree tree, int lastBranch) throws InterruptedException {
        if (tree.parent != Tree.NOBODY) {
            wire.receive(tree.parent, chunk);
        }
        for (int i = tree.branches.size() - 1; i >= lastBranch; i--) {
            if (i < tree.nearBranches) {
                wire.send(tree.branches.get(i).rank(), chunk); // within a host, it is faster if the sender helps
            } else {
                wire.post(tree.branches.get(i).rank(), chunk);
            }
        }
    }

    private void share(MemorySegment chunk, int[] followers, boolean awaitRoom) throws InterruptedException {
        if (awaitRoom) {
            for (int follower : followers) {
                wire.receive(follower, Memory.EMPTY);
            }
        }
        List<Loan> loans = tocl.share(chunk, followers.length);
        try {
            for (int i = 0; i < followers.length; i++) {
                if (loans.isEmpty()) {
                    wire.post(followers[i], chunk); // the pool is full
                } else {
                    wire.give(followers[i], loans.get(i));
                }
            }
        } finally {
            loans.forEach(Loan::close);
        }
    }
}
