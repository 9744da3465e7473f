package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.cli.bench.work.Lockstep.Part;
import io.tocl.group.Group;
import io.tocl.group.Reduction;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;

/**
 * One operation of a group, over and over, with rank 0 as the root. A run ends with a barrier, so its time is the
 * slowest member's. The first word of each block is checked every time, and all words once at the end.
 */
final class Collectives implements Drill {
    private static final Duration JOIN_TIMEOUT = Duration.ofSeconds(30);

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        try (Group group = Group.join(side.tocl(), "bench", steps.rank(), side.count(Parameter.RANKS), JOIN_TIMEOUT)) {
            Collective operation =
                    Parameter.parse(Collective.class, side.orders().text(Parameter.OPERATION));
            Member member = new Member(group, operation, operation == Collective.BARRIER ? 0 : side.size());
            Part part = new Part(() -> member.perform(Long.BYTES), group::barrier);
            steps.measure(List.of(part));
            member.perform(member.blockBytes);
            steps.report(Figure.OPERATION, round -> part.ns(round) / 1e3);
        }
    }

    /** A word holds the operation's number, plus its offset, plus a mark that says whose it is. */
    private static final class Member {
        private final Group group;
        private final Collective operation;
        private final long blockBytes;
        private final MemorySegment block;
        private final MemorySegment out;
        private final MemorySegment in;
        private long number;

        Member(Group group, Collective operation, long blockBytes) {
            this.group = group;
            this.operation = operation;
            this.blockBytes = blockBytes;
            boolean everyone = operation == Collective.ALL_TO_ALL;
            boolean root = group.rank() == 0;
            block = Side.allocate(blockBytes);
            out = Side.allocate(everyone || (root && operation == Collective.SCATTER) ? group.size() * blockBytes : 0);
            in = Side.allocate(everyone || (root && operation == Collective.GATHER) ? group.size() * blockBytes : 0);
        }

        /** Does it once, with so many bytes of each block written and checked. */
        void perform(long bytes) throws InterruptedException {
            number++;
            switch (operation) {
                case BARRIER -> group.barrier();
                case BROADCAST -> broadcast(bytes);
                case SCATTER -> scatter(bytes);
                case GATHER -> gather(bytes);
                case REDUCE -> reduce(bytes);
                case ALL_REDUCE -> allReduce(bytes);
                case ALL_TO_ALL -> allToAll(bytes);
            }
        }

        private void broadcast(long bytes) throws InterruptedException {
            write(block, 0, bytes, group.rank());
            group.broadcast(block, 0);
            check(block, 0, bytes, 1, 0);
        }

        private void scatter(long bytes) throws InterruptedException {
            for (int to = 0; group.rank() == 0 && to < group.size(); to++) {
                write(out, to, bytes, to);
            }
            group.scatter(out, block, 0);
            check(block, 0, bytes, 1, group.rank());
        }

        private void gather(long bytes) throws InterruptedException {
            write(block, 0, bytes, group.rank());
            group.gather(block, in, 0);
            for (int from = 0; group.rank() == 0 && from < group.size(); from++) {
                check(in, from, bytes, 1, from);
            }
        }

        private void reduce(long bytes) throws InterruptedException {
            write(block, 0, bytes, group.rank());
            group.reduce(block, Reduction.LONG_SUM, 0);
            if (group.rank() == 0) {
                checkSum(bytes);
            }
        }

        private void allReduce(long bytes) throws InterruptedException {
            write(block, 0, bytes, group.rank());
            group.allReduce(block, Reduction.LONG_SUM);
            checkSum(bytes);
        }

        private void allToAll(long bytes) throws InterruptedException {
            for (int to = 0; to < group.size(); to++) {
                write(out, to, bytes, group.rank() * group.size() + to);
            }
            group.allToAll(out, in);
            for (int from = 0; from < group.size(); from++) {
                check(in, from, bytes, 1, from * group.size() + group.rank());
            }
        }

        private void checkSum(long bytes) {
            check(block, 0, bytes, group.size(), group.size() * (group.size() - 1) / 2);
        }

        private void write(MemorySegment blocks, int index, long bytes, int mark) {
            for (long at = 0; at < bytes; at += Long.BYTES) {
                blocks.set(JAVA_LONG_UNALIGNED, index * blockBytes + at, number + at + mark);
            }
        }

        private void check(MemorySegment blocks, int index, long bytes, int summed, int marks) {
            for (long at = 0; at < bytes; at += Long.BYTES) {
                if (blocks.get(JAVA_LONG_UNALIGNED, index * blockBytes + at) != summed * (number + at) + marks) {
                    throw Payload.damaged(number);
                }
            }
        }
    }
}
