package io.tocl.cli.bench.work;

import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Lockstep.Part;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;

/**
 * Finds the two push lengths as section 5.2 of the push-pull paper does: the second while the first is 0, and then the
 * first while the second is what was found. Each is the shortest that is about as quick as any.
 */
final class PushLengths implements Drill {
    /** A longer push must gain more than this share of the time, since it takes room at a late receiver. */
    private static final double TOLERANCE = 0.02;

    /** Longer than what {@code auto} sends whole. */
    private static final long PROBE_BYTES = 128 << 10;

    private static final long LEAST_BYTES = 4 << 10;
    private static final long MOST_BYTES = 16 << 20;

    private static final String PUSHED = "push.sent.bytes";

    /** The second lengths that are tried, in 32nds of the message. */
    private static final List<Long> SECOND_SHARES = List.of(0L, 1L, 2L, 4L, 6L, 8L, 12L, 16L, 24L);

    private static final List<Long> FIRST_LENGTHS = List.of(0L, 80L, 256L, 1024L, 4096L, 16_384L);

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        long size = side.orders().parameters().containsKey(Parameter.SIZE) ? side.size() : tellingSize(steps);
        List<Long> seconds =
                SECOND_SHARES.stream().map(share -> size * share / 32).toList();
        long second = best(side, steps, size, Parameter.SECOND_PUSH, seconds, length -> "0+" + length);
        List<Long> firsts =
                FIRST_LENGTHS.stream().filter(length -> length + second < size).toList();
        long first = best(side, steps, size, Parameter.FIRST_PUSH, firsts, length -> length + "+" + second);
        long longBytes = Math.max(size * 8, PROBE_BYTES);
        compareWithAuto(side, steps, first + "+" + second, List.of(size / 8, size, longBytes));
        steps.reportOnce(Figure.AUTO_PUSH, pushedByAuto(side, steps, longBytes));
        steps.reportOnce(Figure.FIRST_PUSH, (double) first);
        steps.reportOnce(Figure.SECOND_PUSH, (double) second);
    }

    /** A push hides one round trip, so the message should take a few: in a longer one the gain would not show. */
    private static long tellingSize(Lockstep steps) throws InterruptedException {
        Line line = steps.line();
        Part empty = steps.pingPong(line, Side.allocate(Long.BYTES));
        Part full = steps.pingPong(line, Side.allocate(PROBE_BYTES));
        steps.measure(List.of(empty, full));
        double bytesPerNs = 2.0 * PROBE_BYTES / Math.max(1, full.medianNs() - empty.medianNs());
        long bytes = Math.clamp((long) (6 * bytesPerNs * empty.medianNs()), LEAST_BYTES, MOST_BYTES);
        return steps.agree(Long.highestOneBit(bytes));
    }

    private static long best(
            Side side, Lockstep steps, long size, String parameter, List<Long> lengths, LongFunction<String> setting)
            throws InterruptedException {
        MemorySegment buffer = Side.allocate(size);
        Map<Long, Part> parts = new LinkedHashMap<>();
        try (Variants variants = new Variants(side, steps)) {
            for (long length : lengths) {
                parts.put(length, steps.pingPong(variants.open(Map.of("tocl.push", setting.apply(length))), buffer));
            }
            variants.measure(parts.values());
        }
        Map<Long, Double> times = new TreeMap<>();
        parts.forEach((length, part) -> {
            steps.report(Figure.ONE_WAY, round -> part.ns(round) / 2e3, Parameter.SIZE, size, parameter, length);
            times.put(length, part.medianNs());
        });
        return steps.agree(shortestNearBest(times));
    }

    /** Returns the least length whose time is within the tolerance of the least time. */
    static long shortestNearBest(Map<Long, Double> times) {
        double enough = (1 + TOLERANCE) * Collections.min(times.values());
        return times.entrySet().stream()
                .filter(time -> time.getValue() <= enough)
                .mapToLong(Map.Entry::getKey)
                .min()
                .orElseThrow();
    }

    /** Returns how much of a long message leaves ahead of its pull, once the path has been measured. */
    private static double pushedByAuto(Side side, Lockstep steps, long size) throws InterruptedException {
        MemorySegment buffer = Side.allocate(size);
        List<Double> pushed = new ArrayList<>();
        try (Variants variants = new Variants(side, steps)) {
            Line line = variants.open(Map.of("tocl.push", "auto"));
            Pace.Step send = () -> {
                long before = variants.counter(PUSHED);
                line.send(buffer);
                pushed.add((double) (variants.counter(PUSHED) - before));
            };
            variants.measure(List.of(steps.turns(send, () -> line.receive(buffer))));
        }
        return Math.rint(
                Spread.of(pushed.subList(pushed.size() / 2, pushed.size())).median());
    }

    private static void compareWithAuto(Side side, Lockstep steps, String lengths, List<Long> sizes)
            throws InterruptedException {
        MemorySegment memory = Side.allocate(sizes.getLast());
        Duel duel = Duel.measure(
                side,
                steps,
                "tocl.push",
                "auto",
                lengths,
                sizes,
                (line, size) -> steps.pingPong(line, memory.asSlice(0, size)));
        for (Duel.Bout bout : duel.bouts()) {
            steps.report(Figure.AUTO_OVER_FOUND, bout::ratio, Parameter.SIZE, bout.size());
        }
    }
}
