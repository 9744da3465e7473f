package io.tocl.cli.bench.work;

import io.tocl.cli.process.Orders;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;

/** Threads that store messages as fast as they can, for durable mail and for its peer. */
public final class Writers {
    private static final Duration WARMUP_ROUND = Duration.ofMillis(150);

    /** What one thread does with each message. */
    @FunctionalInterface
    public interface Writer {
        /** Stores it. */
        void write(MemorySegment payload) throws InterruptedException;
    }

    /** The rounds of a contender. */
    @FunctionalInterface
    public interface Rounds {
        /** Does one in which the threads write for this long. */
        Meter.Round next(Duration time) throws InterruptedException;
    }

    private Writers() {}

    /** Warms up, and reports the rate of each round. */
    public static void report(Pace pace, Rounds rounds) throws InterruptedException {
        pace.saturated().warmUp(() -> rounds.next(WARMUP_ROUND));
        for (int round = 0; round < pace.rounds(); round++) {
            Figure.STORED.report(1e6 / rounds.next(pace.round()).nsEach());
        }
    }

    /**
     * Returns how many messages the threads wrote in that time. Each stamps its own from 1, and writes at least one.
     *
     * @param writers is called on each thread, with its number
     */
    public static long run(Orders orders, Duration time, IntFunction<Writer> writers) throws InterruptedException {
        long threads = orders.whole(Durable.SENDERS);
        long size = orders.whole(Parameter.SIZE);
        boolean virtual = orders.text(Parameter.THREADS).equals(Parameter.ThreadKind.VIRTUAL.toString());
        AtomicBoolean over = new AtomicBoolean();
        AtomicLong total = new AtomicLong();
        Team.run(virtual ? Thread.ofVirtual() : Thread.ofPlatform(), team -> {
            try {
                for (int i = 0; i < threads; i++) {
                    int thread = i;
                    team.start(() -> total.addAndGet(write(writers.apply(thread), size, over)));
                }
                Thread.sleep(time);
            } finally {
                over.set(true);
            }
            team.join();
        });
        return total.get();
    }

    private static long write(Writer writer, long size, AtomicBoolean over) throws InterruptedException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment payload = arena.allocate(size);
            Payload.fillBody(payload, 1);
            long count = 0;
            do {
                Payload.stamp(payload, ++count);
                writer.write(payload);
            } while (!over.get());
            return count;
        }
    }
}
