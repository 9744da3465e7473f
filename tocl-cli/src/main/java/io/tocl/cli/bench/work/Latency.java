package io.tocl.cli.bench.work;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * Round trips that start at a fixed rate, whether or not the earlier ones have ended. Each counts from when it was due,
 * so a stall weighs on every message that it held up.
 */
final class Latency implements Workload {
    private static final int DIGITS = 3;
    private static final long MOST_NS = Duration.ofHours(1).toNanos();
    private static final Duration WARMUP_SLICE = Duration.ofMillis(20);
    private static final Duration WARMUP_PAUSE = Duration.ofMillis(5);
    private static final long WARMUP_RATE = 100_000;

    /** How far a rate that is too high may draw a round out. Messages that are still due by then count as ended. */
    private static final int MOST_OVERRUN = 2;

    private static final Map<Figure, Double> PERCENTILES = new EnumMap<>(
            Map.of(Figure.P50, 50.0, Figure.P90, 90.0, Figure.P99, 99.0, Figure.P999, 99.9, Figure.P9999, 99.99));

    private final Histogram times = new Histogram(MOST_NS, DIGITS);

    @Override
    public void lead(Side side) throws InterruptedException {
        Line line = new Line(side.me(), 0, side.peer(), 1);
        int depth = Pipeline.depthFor(side.size());
        Pipeline sends = new Pipeline(line, true, side.size(), depth);
        Pipeline answers = new Pipeline(line, false, side.size(), depth);
        List<Long> rates = side.steps(Parameter.RATE);
        side.pace().warmUp(() -> {
            for (long rate : rates) {
                offer(sends, answers, rate, WARMUP_SLICE);
                Thread.sleep(WARMUP_PAUSE);
            }
            // A low rate alone would never get the code compiled.
            offer(sends, answers, WARMUP_RATE, WARMUP_SLICE.dividedBy(2));
        });
        for (int round = 0; round < side.pace().rounds(); round++) {
            for (long rate : rates) {
                double reached = offer(sends, answers, rate, side.pace().round());
                PERCENTILES.forEach((figure, percentile) ->
                        figure.reportAt(times.getValueAtPercentile(percentile) / 1e3, Parameter.RATE, rate));
                Figure.ROUND_TRIPS.reportAt(reached / 1e3, Parameter.RATE, rate);
                Thread.sleep(WARMUP_SLICE); // while the parent reads that
            }
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        Line line = new Line(side.me(), 1, side.peer(), 0);
        MemorySegment buffer = Side.allocate(side.size());
        while (true) {
            answer(line, buffer);
        }
    }

    private static void answer(Line line, MemorySegment buffer) throws InterruptedException {
        line.receive(buffer);
        line.send(buffer);
    }

    /** Fills the histogram anew, and returns the rate that was reached. */
    private double offer(Pipeline sends, Pipeline answers, long rate, Duration time) throws InterruptedException {
        times.reset();
        double intervalNs = 1e9 / rate;
        long count = Math.max(1, (long) (time.toNanos() / intervalNs));
        long lastNs = MOST_OVERRUN * time.toNanos();
        long startNs = System.nanoTime();
        long sent = 0;
        long answered = 0;
        long nowNs = 0;
        while (answered < sent || sent == 0 || (sent < count && nowNs < lastNs)) {
            nowNs = System.nanoTime() - startNs;
            if (answers.isOldestDone()) {
                answers.finishOldest();
                record(System.nanoTime() - startNs - (long) (answered++ * intervalNs), 1);
                sends.finishOldest();
            } else if ((sent == 0 || (sent < count && nowNs < lastNs))
                    && nowNs >= sent * intervalNs
                    && !answers.isFull()) {
                answers.start();
                sends.start();
                sent++;
            } else if (Thread.interrupted()) {
                throw new InterruptedException();
            }
        }
        long endNs = System.nanoTime() - startNs;
        long batch = Math.max(1, (count - sent) / 10_000);
        for (long unsent = sent; unsent < count; unsent += batch) {
            record(endNs - (long) (unsent * intervalNs), batch);
        }
        return sent * 1e9 / Math.max((double) endNs, count * intervalNs);
    }

    private void record(long ns, long count) {
        times.recordValueWithCount(Math.clamp(ns, 0, MOST_NS), count);
    }
}
