package io.tocl.group;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** What a member's algorithms keep between operations: trees and memory. For the thread in the operation. */
final class Plan {
    /** Longer data moves in chunks of this size, so that all links of a path work at once. */
    static final int CHUNK_BYTES = 512 * 1024;

    final Roster roster;
    final int rank;
    /** The tree of this member's host alone. */
    final Tree withinHost;

    private Tree last;
    private MemorySegment memory = Arena.ofAuto().allocate(Long.BYTES, Long.BYTES);
    private MemorySegment slice = memory;

    Plan(Roster roster, int rank) {
        this.roster = roster;
        this.rank = rank;
        withinHost = new Tree(roster, rank, roster.leaders[roster.hostOf(rank)], Tree.Shape.APART);
        last = withinHost;
    }

    /** Returns the tree that moves this many bytes between the root and all others in the fewest steps. */
    Tree tree(int root, long length) {
        int hosts = roster.hosts.length;
        long chunks = Math.ceilDiv(length, CHUNK_BYTES);
        int depth = Integer.SIZE - Integer.numberOfLeadingZeros(hosts - 1);
        // The root of a binomial tree sends each chunk once for each level. A chain sends it once, but has to fill.
        Tree.Shape shape = chunks > 1 && chunks + hosts - 2 < chunks * depth ? Tree.Shape.CHAIN : Tree.Shape.BINOMIAL;
        if (last.root != root || last.shape != shape) {
            last = new Tree(roster, rank, root, shape);
        }
        return last;
    }

    /** Returns memory of exactly this size, which the next call may reuse. */
    MemorySegment scratch(long bytes) {
        if (slice.byteSize() != bytes) {
            if (memory.byteSize() < bytes) {
                memory = Arena.ofAuto().allocate(Long.highestOneBit(bytes - 1) << 1, Long.BYTES);
            }
            slice = memory.asSlice(0, bytes);
        }
        return slice;
    }

    /** Returns the chunk of {@code data} that starts at {@code offset}. */
    static MemorySegment chunk(MemorySegment data, long offset, long chunkBytes) {
        return data.byteSize() <= chunkBytes
                ? data
                : data.asSlice(offset, Math.min(chunkBytes, data.byteSize() - offset));
    }

    /** Returns the size of a chunk of whole elements. */
    static int chunkBytes(Combiner combiner) {
        return CHUNK_BYTES - CHUNK_BYTES % combiner.elementBytes();
    }
}
