package io.tocl.group;

import java.lang.foreign.MemorySegment;

/**
 * Combines data and gives all members the result. Each host first reduces to its leader, and afterwards hears from it.
 * In between the leaders exchange as equals; in a group on one host, all members do. With no data it is the barrier.
 * For the thread in the operation.
 */
final class AllReduce {
    /** From here on it pays to send each byte less often, in more steps. */
    private static final int MIN_RING_BYTES = 64 * 1024;

    private final Wire wire;
    private final Plan plan;
    private final Reduce reduce;
    private final Broadcast broadcast;
    private final boolean oneHost;
    private final int[] equals;
    /** This member's index among the equals, or -1. */
    private final int place;

    AllReduce(Wire wire, Plan plan, Reduce reduce, Broadcast broadcast) {
        this.wire = wire;
        this.plan = plan;
        this.reduce = reduce;
        this.broadcast = broadcast;
        Roster roster = plan.roster;
        oneHost = roster.hosts.length == 1;
        equals = oneHost ? roster.hosts[0] : roster.leaders;
        place = oneHost ? roster.placeOf(plan.rank) : roster.placeOf(plan.rank) == 0 ? roster.hostOf(plan.rank) : -1;
    }

    void run(MemorySegment data, Combiner combiner) throws InterruptedException {
        if (!oneHost) {
            reduce.run(data, combiner, plan.withinHost);
        }
        if (place >= 0 && equals.length > 1) {
            if (data.byteSize() < MIN_RING_BYTES) {
                byDoubling(data, combiner);
            } else {
                long roundBytes = (long) equals.length * Plan.chunkBytes(combiner);
                for (long offset = 0; offset < data.byteSize(); offset += roundBytes) {
                    byRing(Plan.chunk(data, offset, roundBytes), combiner);
                }
            }
        }
        if (!oneHost) {
            broadcast.run(data, plan.withinHost);
        }
    }

    /** Swaps all data with a partner at twice the distance each time. Those beyond a power of two have a proxy. */
    private void byDoubling(MemorySegment data, Combiner combiner) throws InterruptedException {
        int swappers = Integer.highestOneBit(equals.length);
        if (place >= swappers) {
            wire.send(equals[place - swappers], data);
            wire.receive(equals[place - swappers], data);
            return;
        }
        MemorySegment part = plan.scratch(data.byteSize());
        boolean proxy = place + swappers < equals.length;
        if (proxy) {
            wire.receive(equals[place + swappers], part);
            combiner.combine(data, part);
        }
        for (int distance = 1; distance < swappers; distance *= 2) {
            int partner = equals[place ^ distance];
            wire.post(partner, data);
            wire.receive(partner, part);
            wire.settle(0);
            combiner.combine(data, part);
        }
        if (proxy) {
            wire.send(equals[place + swappers], data);
        }
    }

    /** Cuts the data into a piece for each. The pieces go round once to be combined, and once more to be copied. */
    private void byRing(MemorySegment data, Combiner combiner) throws InterruptedException {
        int count = equals.length;
        int next = equals[(place + 1) % count];
        int previous = equals[(place + count - 1) % count];
        for (int step = 0; step < 2 * (count - 1); step++) {
            wire.post(next, piece(data, place - step, combiner));
            MemorySegment piece = piece(data, place - step - 1, combiner);
            if (step < count - 1) {
                MemorySegment part = plan.scratch(piece.byteSize());
                wire.receive(previous, part);
                combiner.combine(piece, part);
            } else {
                wire.settle(count - 1); // this piece was sent so many steps ago
                wire.receive(previous, piece);
            }
        }
    }

    private MemorySegment piece(MemorySegment data, int turn, Combiner combiner) {
        int index = Math.floorMod(turn, equals.length);
        long elements = data.byteSize() / combiner.elementBytes();
        long first = elements * index / equals.length;
        long end = elements * (index + 1) / equals.length;
        return data.asSlice(first * combiner.elementBytes(), (end - first) * combiner.elementBytes());
    }
}
