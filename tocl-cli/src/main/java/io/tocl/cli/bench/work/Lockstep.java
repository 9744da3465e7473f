package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.process.Report;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Times parts that all ends of a {@link Drill} play together. Every end makes the same calls in the same order; the
 * leader's clock decides, and only the leader's figures count. One thread uses it.
 */
final class Lockstep {
    private static final long WARMUP_SLICE_NS = 4_000_000;

    /** Where the ends spin on every core, this is when the JIT compilers get one. */
    private static final Duration WARMUP_PAUSE = Duration.ofMillis(1);

    private static final long SIGN_OF_LIFE_NS = 10_000_000_000L;
    private static final int MOST_GROWTH = 64;

    private final Side side;
    private final int rank;

    /** For the leader all followers, and for a follower the leader. */
    private final List<Address> others;

    private final List<Line> lines = new ArrayList<>();
    private final MemorySegment word = Side.allocate(Long.BYTES);
    private long excusedNs;
    private long spokeNs = System.nanoTime();

    /** One point of a method: an operation, and what ends a run of them. */
    static final class Part {
        private final Pace.Step operation;
        private final Pace.Step end;
        private final List<Double> rounds = new ArrayList<>();
        private long lastCount;
        private long lastNs;
        private long warmedNs;

        Part(Pace.Step operation, Pace.Step end) {
            this.operation = operation;
            this.end = end;
        }

        Part(Pace.Step operation) {
            this(operation, () -> {});
        }

        /** Returns the time of one operation in a round. */
        double ns(int round) {
            return rounds.get(round);
        }

        double medianNs() {
            return Spread.of(rounds).median();
        }

        private long countFor(long wantedNs) {
            double fitting = Math.ceil((double) wantedNs * lastCount / Math.max(1, lastNs));
            return Math.clamp((long) fitting, 1, MOST_GROWTH * lastCount + 1);
        }
    }

    /** A figure's value in a round. */
    @FunctionalInterface
    interface ByRound {
        double in(int round);
    }

    private Lockstep(Side side, int rank, List<Address> others) {
        this.side = side;
        this.rank = rank;
        this.others = others;
    }

    static Lockstep leading(Side side) throws InterruptedException {
        List<Address> followers = new ArrayList<>(List.of(side.peer()));
        int ranks = side.orders().parameters().containsKey(Parameter.RANKS) ? side.count(Parameter.RANKS) : 2;
        for (int rank = 2; rank < ranks; rank++) {
            followers.add(BenchWorker.greetFollower(side.tocl(), side.me(), rank));
        }
        return new Lockstep(side, 0, followers);
    }

    static Lockstep following(Side side) {
        return new Lockstep(side, BenchWorker.followerRank(side.orders()), List.of(side.peer()));
    }

    boolean leads() {
        return rank == 0;
    }

    int rank() {
        return rank;
    }

    /** Returns the address of a rank. */
    Address addressOf(int wanted) throws InterruptedException {
        Address known =
                leads() && wanted > 0 ? others.get(wanted - 1) : side.me().address();
        return new Address(agree(known.host()), agree(known.process()), agree(known.thread()));
    }

    /** Returns a line between the leader and the first follower. */
    Line line() {
        return line(side.me(), side.peer(), 1 - rank);
    }

    Line line(Mailbox me, Address peer, int peerRank) {
        lines.add(new Line(me, rank, peer, peerRank));
        return lines.getLast();
    }

    /** Returns a round trip, in which each end sends from the buffer that it received into. */
    Part pingPong(Line line, MemorySegment buffer) {
        return turns(() -> line.send(buffer), () -> line.receive(buffer));
    }

    /** Returns a round trip that the leader starts. */
    Part turns(Pace.Step send, Pace.Step receive) {
        Pace.Step first = leads() ? send : receive;
        Pace.Step second = leads() ? receive : send;
        return new Part(() -> {
            first.run();
            second.run();
        });
    }

    /** Returns messages from the leader, with one short reply after the last. */
    Part flood(Line line, MemorySegment memory, long size, int depth) {
        Pipeline pipeline = new Pipeline(line, leads(), memory, size, depth);
        return new Part(pipeline::next, () -> {
            pipeline.finishAll();
            meet();
        });
    }

    /** Returns the leader's value on every end. The leader returns only once all have come here. */
    long agree(long value) throws InterruptedException {
        if (!leads()) {
            side.me().receiveInto(side.peer(), Side.SETUP, word);
            side.me().send(side.peer(), Side.SETUP, word);
            return word.get(JAVA_LONG, 0);
        }
        word.set(JAVA_LONG, 0, value);
        for (Address follower : others) {
            side.me().send(follower, Side.SETUP, word);
        }
        for (Address follower : others) {
            side.me().receiveInto(follower, Side.SETUP, word);
        }
        return value;
    }

    void meet() throws InterruptedException {
        agree(0);
    }

    /** Takes time out of the operation that is under way. */
    void excuse(long ns) {
        excusedNs += ns;
    }

    /** Warms the parts up, times each once in every round, and then checks every byte of one more operation. */
    void measure(Collection<Part> all) throws InterruptedException {
        List<Part> parts = List.copyOf(all);
        Pace pace = side.pace();
        warmUp(parts, pace);
        for (int round = 0; round < pace.rounds(); round++) {
            for (Part part : parts) {
                part.rounds.add(time(part, pace.round().toNanos()));
            }
        }
        lines.forEach(line -> line.setThorough(true));
        for (Part part : parts) {
            run(part, agree(1));
        }
        lines.forEach(line -> line.setThorough(false));
    }

    /** Reports a figure for every round, at a point that is given as names and values in turn. */
    void report(Figure figure, ByRound value, Object... point) {
        for (int round = 0; leads() && round < side.pace().rounds(); round++) {
            figure.reportAt(value.in(round), point);
        }
    }

    /** Reports a figure that all rounds give together. */
    void reportOnce(Figure figure, double value) {
        if (leads()) {
            figure.report(value);
        }
    }

    /** The part that has had the least time is next, or a slow one would leave the others' code uncompiled. */
    private void warmUp(List<Part> parts, Pace pace) throws InterruptedException {
        for (Part part : parts) {
            run(part, agree(1));
            part.warmedNs = part.lastNs;
        }
        if (!leads()) {
            for (long index = agree(0); index >= 0; index = agree(0)) {
                time(parts.get((int) index), 0);
            }
            return;
        }
        pace.warmUp(() -> {
            Part part = Collections.min(parts, Comparator.comparingLong(each -> each.warmedNs));
            agree(parts.indexOf(part));
            time(part, WARMUP_SLICE_NS);
            part.warmedNs += part.lastNs;
            Thread.sleep(WARMUP_PAUSE);
        });
        agree(-1);
    }

    /** Only a run of about the wanted length counts, since its start and end weigh on a shorter one. */
    private double time(Part part, long wantedNs) throws InterruptedException {
        long count = agree(part.countFor(wantedNs));
        while (count > 0) {
            run(part, count);
            count = agree(part.lastNs >= wantedNs / 2 ? 0 : part.countFor(wantedNs));
        }
        return (double) (part.lastNs - excusedNs) / part.lastCount;
    }

    private void run(Part part, long count) throws InterruptedException {
        excusedNs = 0;
        long startNs = System.nanoTime();
        for (long i = 0; i < count; i++) {
            part.operation.run();
        }
        part.end.run();
        long endNs = System.nanoTime();
        part.lastNs = endNs - startNs;
        part.lastCount = count;
        if (leads() && endNs - spokeNs > SIGN_OF_LIFE_NS) {
            spokeNs = endNs;
            Report.send(Figure.ALIVE);
        }
    }
}
