package io.tocl.cli.bench.work;

import io.tocl.Mailbox;
import io.tocl.Transfer;
import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** The leader sends a cycle of messages in a shuffled order that all ends know, and each follower receives its own. */
public final class Replay implements Drill {
    /** Messages of one size to one rank. Those to rank 0 go to a second mailbox of the leader. */
    public record Sends(int rank, long bytes, int count) {
        private static Sends parse(String text) {
            String[] fields = text.split(":", -1);
            return new Sends(Integer.parseInt(fields[0]), Long.parseLong(fields[1]), Integer.parseInt(fields[2]));
        }

        /** Returns the form in which a child is told. */
        @Override
        public String toString() {
            return rank + ":" + bytes + ":" + count;
        }
    }

    Replay() {}

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        List<Sends> mix = Arrays.stream(side.orders().text(Parameter.MIX).split(",", -1))
                .map(Sends::parse)
                .toList();
        List<Line> lines = new ArrayList<>();
        for (int rank = 0; rank < side.count(Parameter.RANKS); rank++) {
            lines.add(steps.line(side.me(), steps.addressOf(rank), rank));
        }
        Mailbox second = side.tocl().enroll();
        Line toSecond = steps.line(side.me(), second.address(), 0);
        Line atSecond = steps.line(second, side.me().address(), 0);
        MemorySegment memory = Side.allocate(longest(mix, entry -> steps.leads() || entry.rank == steps.rank()));
        MemorySegment secondMemory = Side.allocate(longest(mix, entry -> steps.leads() && entry.rank == 0));

        List<Pace.Step> cycle = new ArrayList<>();
        for (Sends entry : mix) {
            Pace.Step message = () -> {};
            if (steps.leads() && entry.rank == 0) {
                message = within(
                        toSecond, memory.asSlice(0, entry.bytes), atSecond, secondMemory.asSlice(0, entry.bytes));
            } else if (steps.leads() || entry.rank == steps.rank()) {
                MemorySegment buffer = memory.asSlice(0, entry.bytes);
                Line line = lines.get(steps.leads() ? entry.rank : 0);
                message = steps.leads() ? () -> line.send(buffer) : () -> line.receive(buffer);
            }
            cycle.addAll(Collections.nCopies(entry.count, message));
        }
        Collections.shuffle(cycle, new Random(0));
        Part part = new Part(
                () -> {
                    for (Pace.Step message : cycle) {
                        message.run();
                    }
                },
                steps::meet);
        steps.measure(List.of(part));

        double bytes = mix.stream()
                .mapToDouble(entry -> (double) entry.bytes * entry.count)
                .sum();
        steps.report(Figure.MESSAGES, round -> cycle.size() * 1e3 / part.ns(round));
        steps.report(Figure.BANDWIDTH, round -> bytes * 1e3 / part.ns(round));
        steps.reportOnce(Figure.MEAN_SIZE, bytes / cycle.size());
    }

    private static long longest(List<Sends> mix, Predicate<Sends> own) {
        return mix.stream().filter(own).mapToLong(Sends::bytes).max().orElse(0);
    }

    private static Pace.Step within(Line from, MemorySegment source, Line to, MemorySegment target) {
        return () -> {
            Transfer<Void> send = from.startSend(source);
            to.receive(target);
            send.await();
        };
    }
}
