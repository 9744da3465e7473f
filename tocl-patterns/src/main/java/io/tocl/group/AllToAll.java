package io.tocl.group;

import static io.tocl.group.Blocks.block;

import java.lang.foreign.MemorySegment;

/**
 * Gives each member one block from each. Small blocks go through the leaders, as one bundle for each pair of hosts.
 * Large ones go straight, within the host first, and in steps in which no two send to the same member. For the thread
 * in the operation.
 */
final class AllToAll {
    private static final int MAX_BUNDLED_BLOCK_BYTES = 1024;

    private final Wire wire;
    private final Plan plan;
    private final Roster roster;
    private final int host;
    private final int[] near;

    AllToAll(Wire wire, Plan plan) {
        this.wire = wire;
        this.plan = plan;
        roster = plan.roster;
        host = roster.hostOf(plan.rank);
        near = roster.hosts[host];
    }

    void run(MemorySegment out, MemorySegment in) throws InterruptedException {
        long bytes = out.byteSize() / roster.size();
        boolean bundled = roster.hosts.length > 1
                && roster.mostOnOneHost > 1
                && bytes <= MAX_BUNDLED_BLOCK_BYTES
                && out.byteSize() * roster.mostOnOneHost <= Plan.CHUNK_BYTES;
        if (!bundled) {
            straight(out, in, bytes);
        } else if (plan.rank == near[0]) {
            lead(out, in, bytes);
        } else {
            wire.send(near[0], out);
            wire.receive(near[0], in);
        }
    }

    private void straight(MemorySegment out, MemorySegment in, long bytes) throws InterruptedException {
        block(in, plan.rank, bytes).copyFrom(block(out, plan.rank, bytes));
        int place = roster.placeOf(plan.rank);
        for (int step = 1; step < near.length; step++) {
            int to = near[(place + step) % near.length];
            int from = near[Math.floorMod(place - step, near.length)];
            wire.post(to, block(out, to, bytes));
            wire.receive(from, block(in, from, bytes));
        }
        for (int step = 1; step < roster.size(); step++) {
            int to = (plan.rank + step) % roster.size();
            int from = Math.floorMod(plan.rank - step, roster.size());
            if (roster.hostOf(to) != host) {
                wire.post(to, block(out, to, bytes));
            }
            if (roster.hostOf(from) != host) {
                wire.receive(from, block(in, from, bytes));
            }
        }
    }

    /** A row is all that one member of this host sends, or gets. A bundle is ordered by sender, then by receiver. */
    private void lead(MemorySegment out, MemorySegment in, long bytes) throws InterruptedException {
        long rowBytes = out.byteSize();
        long tableBytes = near.length * rowBytes;
        MemorySegment scratch = plan.scratch(4 * tableBytes);
        MemorySegment sentRows = block(scratch, 0, tableBytes).copyFrom(out);
        MemorySegment gotRows = block(scratch, 1, tableBytes);
        for (int place = 1; place < near.length; place++) {
            wire.receive(near[place], block(sentRows, place, rowBytes));
        }
        for (int step = 0; step < roster.hosts.length; step++) {
            int[] to = roster.hosts[(host + step) % roster.hosts.length];
            int[] from = roster.hosts[Math.floorMod(host - step, roster.hosts.length)];
            MemorySegment bundle = scratch.asSlice(2 * tableBytes, near.length * bytes * to.length);
            pack(sentRows, to, bundle, bytes);
            if (step > 0) {
                wire.post(to[0], bundle);
                bundle = scratch.asSlice(3 * tableBytes, near.length * bytes * from.length);
                wire.receive(from[0], bundle);
                wire.settle(0);
            }
            unpack(bundle, from, gotRows, bytes);
        }
        for (int place = 1; place < near.length; place++) {
            wire.post(near[place], block(gotRows, place, rowBytes));
        }
        in.copyFrom(block(gotRows, 0, rowBytes));
    }

    private void pack(MemorySegment rows, int[] receivers, MemorySegment bundle, long bytes) {
        long at = 0;
        for (long place = 0; place < near.length; place++) {
            for (int receiver : receivers) {
                MemorySegment.copy(rows, (place * roster.size() + receiver) * bytes, bundle, at, bytes);
                at += bytes;
            }
        }
    }

    private void unpack(MemorySegment bundle, int[] senders, MemorySegment rows, long bytes) {
        long at = 0;
        for (int sender : senders) {
            for (long place = 0; place < near.length; place++) {
                MemorySegment.copy(bundle, at, rows, (place * roster.size() + sender) * bytes, bytes);
                at += bytes;
            }
        }
    }
}
