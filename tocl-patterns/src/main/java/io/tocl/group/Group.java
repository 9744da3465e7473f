package io.tocl.group;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Memory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One thread's membership of a fixed set of threads, in any processes and on any hosts, that work in step.
 *
 * {@snippet :
 * try (Group group = Group.join(tocl, "solver", rank, size, Duration.ofSeconds(30))) {
 *     group.broadcast(parameters, 0);
 *     double error = group.allReduce(solve(parameters), Reduction.DOUBLE_MAX);
 * }
 * }
 *
 * <p>All members call the same operations in the same order, with the same lengths, root and combiner. A member is in
 * one operation at a time, and any thread may close it. When an operation returns or throws, its memory is the
 * caller's again. Whoever joins closes. A group has mailboxes of its own, so no receive of the user's sees its
 * messages.
 *
 * <p>An operation that needs a member that has died, failed or left throws {@link PeerLostException}. Any failure
 * within an operation, an interrupt included, ends this membership, and so fails the others that need it: what the
 * operation was to write is undefined, and later calls throw. A refused argument, or an interrupt that was pending
 * before the call, changes nothing. Operations have no timeout: to stop waiting for a member that lives but does not
 * call, interrupt or close.
 */
public final class Group implements AutoCloseable {
    private static final int MAX_SIZE = 1 << 16;
    private static final int MAX_NAME_CHARS = 1000;
    private static final int MAX_ELEMENT_BYTES = 1 << 16;

    private interface Steps {
        void run() throws InterruptedException;
    }

    private final int rank;
    private final int size;
    private final Wire wire;
    private final Plan plan;
    private final Broadcast broadcast;
    private final Reduce reduce;
    private final AllReduce allReduce;
    private final Blocks blocks;
    private final AllToAll allToAll;
    private final MemorySegment number = Arena.ofAuto().allocate(JAVA_LONG);
    private final AtomicBoolean busy = new AtomicBoolean();
    /** Why this membership has ended. */
    private final AtomicReference<@Nullable ToclException> end = new AtomicReference<>();

    private Group(Tocl tocl, int rank, Wire wire, Roster roster) {
        this.rank = rank;
        this.wire = wire;
        size = roster.size();
        plan = new Plan(roster, rank);
        broadcast = new Broadcast(tocl, wire, plan);
        reduce = new Reduce(wire, plan);
        allReduce = new AllReduce(wire, plan, reduce, broadcast);
        blocks = new Blocks(wire, plan);
        allToAll = new AllToAll(wire, plan);
    }

    /** Joins as the one member of this process, with {@link Tocl#rank} and {@link Tocl#ranks}. */
    public static Group join(Tocl tocl, String name, Duration timeout) throws InterruptedException {
        return join(tocl, name, tocl.rank(), tocl.ranks(), timeout);
    }

    /**
     * Waits until a thread has joined for each rank. The name is then free for another group.
     *
     * @param rank from 0 to {@code size - 1}
     * @param size from 1 to 65,536
     * @throws ToclTimeoutException if the group is not complete in time
     * @throws ToclException if the rank is taken, or rank 0 gave another size
     */
    public static Group join(Tocl tocl, String name, int rank, int size, Duration timeout) throws InterruptedException {
        if (name.isEmpty() || name.length() > MAX_NAME_CHARS) {
            throw new ToclException("a group's name has 1 to " + MAX_NAME_CHARS + " characters, not " + name.length());
        }
        if (size < 1 || size > MAX_SIZE) {
            throw new ToclException("a group has 1 to " + MAX_SIZE + " members, not " + size);
        }
        checkRank("rank", rank, size);
        String quoted = "'" + name.replaceAll("\\p{Cntrl}", "?") + "'";
        Deadline limit = Deadline.in(timeout);
        Mailbox in = tocl.enroll();
        Mailbox out = tocl.enroll();
        out.ignoreLossesAtClose(); // a goodbye may go to a member that has left
        try {
            Seat mine = new Seat(in.address(), out.address());
            List<Seat> seats = rank == 0
                    ? Desk.form(tocl, name, quoted, size, mine, limit)
                    : new Application(tocl, name, quoted, rank, size, mine).submit(limit);
            return new Group(tocl, rank, new Wire(tocl, quoted, in, out, seats), new Roster(seats));
        } catch (InterruptedException | RuntimeException e) {
            in.close();
            out.close();
            throw e;
        }
    }

    /** Returns this member's number, from 0. */
    public int rank() {
        return rank;
    }

    /** Returns the number of members. */
    public int size() {
        return size;
    }

    /** Waits until all members have called it. */
    public void barrier() throws InterruptedException {
        perform(Operation.BARRIER.tag(0, 0), () -> allReduce.run(Memory.EMPTY, Reduction.LONG_OR));
    }

    /** Copies the root's {@code data} into every other member's. */
    public void broadcast(MemorySegment data, int root) throws InterruptedException {
        checkRank("root", root, size);
        checkMemory(data, rank != root);
        perform(
                Operation.BROADCAST.tag(root, data.byteSize()),
                () -> broadcast.run(data, plan.tree(root, data.byteSize())));
    }

    /**
     * Fills each member's {@code block} with its part of the root's {@code all}.
     *
     * @param all a block for each rank, in their order; others than the root may pass {@link MemorySegment#NULL}
     */
    public void scatter(MemorySegment all, MemorySegment block, int root) throws InterruptedException {
        checkRank("root", root, size);
        Memory.checkWritable(block);
        if (rank == root) {
            Memory.checkReadable(all);
            checkBlocks(all, block);
        }
        perform(Operation.SCATTER.tag(root, block.byteSize()), () -> blocks.scatter(all, block, root));
    }

    /**
     * Fills the root's {@code all} with each member's {@code block}, in the order of their ranks.
     *
     * @param all others than the root may pass {@link MemorySegment#NULL}
     */
    public void gather(MemorySegment block, MemorySegment all, int root) throws InterruptedException {
        checkRank("root", root, size);
        Memory.checkReadable(block);
        if (rank == root) {
            Memory.checkWritable(all);
            checkBlocks(all, block);
        }
        perform(Operation.GATHER.tag(root, block.byteSize()), () -> blocks.gather(block, all, root));
    }

    /** Like {@link #gather}, but fills every member's {@code all}. */
    public void allGather(MemorySegment block, MemorySegment all) throws InterruptedException {
        Memory.checkReadable(block);
        Memory.checkWritable(all);
        checkBlocks(all, block);
        perform(Operation.ALL_GATHER.tag(0, block.byteSize()), () -> {
            blocks.gather(block, all, 0);
            broadcast.run(all, plan.tree(0, all.byteSize()));
        });
    }

    /**
     * Replaces the root's {@code data} with the combination of all members', and leaves the others' unchanged. The
     * order of combining depends only on the arguments and on where the members are, never on timing.
     */
    public void reduce(MemorySegment data, Combiner combiner, int root) throws InterruptedException {
        checkRank("root", root, size);
        checkMemory(data, rank == root);
        checkElements(data, combiner);
        perform(
                Operation.REDUCE.tag(root, data.byteSize(), combiner),
                () -> reduce.run(data, combiner, plan.tree(root, data.byteSize())));
    }

    /** Like {@link #reduce}, but replaces every member's {@code data}. All get the same result, rounding included. */
    public void allReduce(MemorySegment data, Combiner combiner) throws InterruptedException {
        Memory.checkWritable(data);
        checkElements(data, combiner);
        perform(Operation.ALL_REDUCE.tag(0, data.byteSize(), combiner), () -> allReduce.run(data, combiner));
    }

    /** Returns the combination of all members' values, by one of the reductions for longs. */
    public long allReduce(long value, Reduction reduction) throws InterruptedException {
        checkType(reduction, Reduction.Type.LONG);
        return allReduceBits(value, reduction);
    }

    /** Returns the combination of all members' values, by one of the reductions for doubles. */
    public double allReduce(double value, Reduction reduction) throws InterruptedException {
        checkType(reduction, Reduction.Type.DOUBLE);
        return Double.longBitsToDouble(allReduceBits(Double.doubleToRawLongBits(value), reduction));
    }

    /**
     * Copies block {@code j} of member {@code i}'s {@code out} to block {@code i} of member {@code j}'s {@code in}. The
     * two have one length, which is a multiple of the size, and do not overlap.
     */
    public void allToAll(MemorySegment out, MemorySegment in) throws InterruptedException {
        Memory.checkReadable(out);
        Memory.checkWritable(in);
        if (out.byteSize() != in.byteSize() || out.byteSize() % size != 0) {
            throw new ToclException("allToAll needs " + size + " equal blocks in each direction, but has "
                    + out.byteSize() + " bytes to send and " + in.byteSize() + " to fill");
        }
        if (out.asOverlappingSlice(in).isPresent()) {
            throw new ToclException("allToAll cannot work in place; give it memory that does not overlap");
        }
        perform(Operation.ALL_TO_ALL.tag(0, out.byteSize()), () -> allToAll.run(out, in));
    }

    /**
     * Leaves the group. What this member has sent is still delivered, so others can finish the operations that it has
     * finished. An operation that it is in fails. A second call does nothing.
     */
    @Override
    public void close() {
        end.compareAndSet(null, new ToclException(wire.name(rank) + " is closed"));
        wire.leave(wire.name(rank) + " has left");
    }

    @Override
    public String toString() {
        return wire.name(rank);
    }

    private long allReduceBits(long bits, Reduction reduction) throws InterruptedException {
        enter(Operation.ALL_REDUCE.tag(0, Long.BYTES, reduction));
        try {
            number.set(JAVA_LONG, 0, bits);
            attempt(() -> allReduce.run(number, reduction));
            return number.get(JAVA_LONG, 0);
        } finally {
            busy.setRelease(false);
        }
    }

    private void perform(int tag, Steps steps) throws InterruptedException {
        enter(tag);
        try {
            attempt(steps);
        } finally {
            busy.setRelease(false);
        }
    }

    private void enter(int tag) throws InterruptedException {
        ToclException ended = end.get();
        if (ended != null) {
            throw again(ended);
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (!busy.compareAndSet(false, true)) {
            throw new ToclException(this + " is in an operation on another thread; give each thread its own rank");
        }
        wire.begin(tag);
    }

    private void attempt(Steps steps) throws InterruptedException {
        try {
            steps.run();
            wire.settle(0);
        } catch (InterruptedException | RuntimeException | Error e) {
            ToclException earlier = fail(e);
            if (earlier != null && e instanceof ToclException) {
                throw again(earlier);
            }
            throw e;
        }
    }

    /** Ends this membership, and returns the close that has caused the failure, if one has. */
    private @Nullable ToclException fail(Throwable cause) {
        String how = cause instanceof InterruptedException
                ? "was interrupted"
                : "has failed: " + (cause instanceof ToclException ? cause.getMessage() : cause);
        ToclException failure =
                cause instanceof PeerLostException lost ? lost : new ToclException(this + " " + how, cause);
        ToclException earlier = end.compareAndExchange(null, failure);
        wire.abandon();
        wire.leave(String.valueOf(failure.getMessage()));
        return earlier;
    }

    private static ToclException again(ToclException ended) {
        String why = String.valueOf(ended.getMessage());
        return ended instanceof PeerLostException ? new PeerLostException(why) : new ToclException(why, ended);
    }

    private static void checkRank(String what, int rank, int size) {
        if (rank < 0 || rank >= size) {
            throw new ToclException(
                    "the " + what + " must be from 0 to " + (size - 1) + " in a group of " + size + ", not " + rank);
        }
    }

    private static void checkMemory(MemorySegment data, boolean written) {
        if (written) {
            Memory.checkWritable(data);
        } else {
            Memory.checkReadable(data);
        }
    }

    private void checkBlocks(MemorySegment all, MemorySegment block) {
        if (all.byteSize() / size != block.byteSize() || all.byteSize() % size != 0) {
            throw new ToclException("the memory for all must hold exactly " + size + " blocks of " + block.byteSize()
                    + " bytes, but has " + all.byteSize() + " bytes");
        }
    }

    private static void checkElements(MemorySegment data, Combiner combiner) {
        int bytes = combiner.elementBytes();
        if (bytes < 1 || bytes > MAX_ELEMENT_BYTES) {
            throw new ToclException("a combiner's elements have 1 to " + MAX_ELEMENT_BYTES + " bytes, not " + bytes);
        }
        if (data.byteSize() % bytes != 0) {
            throw new ToclException(data.byteSize() + " bytes are no whole number of elements of " + bytes + " bytes");
        }
    }

    private static void checkType(Reduction reduction, Reduction.Type type) {
        if (reduction.type != type) {
            throw new ToclException(
                    reduction + " does not fit the value; use a reduction that starts with " + type + ", or cast");
        }
    }
}
