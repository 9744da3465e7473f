package io.tocl.cli.bench.work;

import io.tocl.cli.process.Orders;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;

/**
 * Threads that make blocking calls and check each answer, whichever system carries them. At a fixed rate, a call counts
 * from when it was due, so a stall weighs on every call that it held up. One thread uses it.
 */
public final class CallLoad {
    /** The parameter that holds a {@link Handling}. */
    public static final String HANDLER = "handler";

    /** The parameter that holds how many threads call. */
    public static final String CALLERS = "callers";

    /** The timeout of each call. */
    public static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static final int DIGITS = 3;
    private static final long MOST_NS = Duration.ofHours(1).toNanos();
    private static final Duration WARMUP_STEP = Duration.ofMillis(20);

    private final Echo echo;
    private final Pace pace;
    private final int size;
    private final int callers;

    /** Calls a second, or 0 for as many as can be made. */
    private final long rate;

    private final Recorder times = new Recorder(MOST_NS, DIGITS);

    private volatile boolean stopping;

    /** Where the server runs a handler. */
    public enum Handling {
        THREAD,
        IN_PLACE;

        /** Reads the parameter. */
        public static Handling of(Orders orders) {
            return Parameter.parse(Handling.class, orders.text(HANDLER));
        }

        @Override
        public String toString() {
            return Parameter.spell(this);
        }
    }

    /** A blocking call that returns its argument. Many threads make it at once. */
    @FunctionalInterface
    public interface Echo {
        /** Makes one. */
        byte[] call(byte[] argument) throws InterruptedException;
    }

    /** One thread's calls. */
    private final class Caller implements Meter.Batch {
        private final int seed;
        private final byte[] argument = new byte[size];
        private final MemorySegment view = MemorySegment.ofArray(argument);
        private byte[] result = argument;
        private long number;

        Caller(int seed) {
            this.seed = seed;
            number = (long) seed << Integer.SIZE;
            Payload.fillBody(view, seed);
        }

        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                Payload.stamp(view, ++number);
                result = echo.call(argument);
                if (result.length != size) {
                    throw Payload.damaged(number);
                }
                Payload.checkStamp(MemorySegment.ofArray(result), number);
            }
        }

        @Override
        public void verify() {
            Payload.checkBody(MemorySegment.ofArray(result), seed);
        }

        /** Makes a call, and returns when it ended. */
        long time(long sinceNs) throws InterruptedException {
            run(1);
            long nowNs = System.nanoTime();
            times.recordValue(Math.clamp(nowNs - sinceNs, 0, MOST_NS));
            return nowNs;
        }

        void callAtOnce() throws InterruptedException {
            long nowNs = System.nanoTime();
            while (!stopping) {
                nowNs = time(nowNs);
            }
            verify();
        }

        void callOnSchedule(long startNs) throws InterruptedException {
            for (long turn = seed; !stopping; turn += callers) {
                long dueNs = startNs + (long) (turn * 1e9 / rate);
                for (long leftNs = dueNs - System.nanoTime(); leftNs > 0; leftNs = dueNs - System.nanoTime()) {
                    LockSupport.parkNanos(Math.min(leftNs, WARMUP_STEP.toNanos()));
                    if (stopping) {
                        return;
                    }
                }
                time(dueNs);
            }
            verify();
        }
    }

    private record Round(double thousandsASecond, Histogram times) {}

    /** Makes one as a trial's parameters say. */
    public CallLoad(Orders orders, Echo echo) {
        this.echo = echo;
        pace = Pace.of(orders);
        size = Math.toIntExact(orders.whole(Parameter.SIZE));
        callers = Math.toIntExact(orders.whole(CALLERS));
        rate = orders.parameters().containsKey(Parameter.RATE) ? orders.whole(Parameter.RATE) : 0;
    }

    /** Warms up, measures and reports. */
    public void measure() throws InterruptedException {
        Round[] rounds = new Round[pace.rounds()];
        // A low rate alone would never get the code compiled.
        whileCalling(false, () -> {
            pace.saturated().warmUp(() -> Thread.sleep(WARMUP_STEP));
            if (rate == 0) {
                fill(rounds);
            }
        });
        if (rate > 0) {
            whileCalling(true, () -> {
                pace.warmUp(() -> Thread.sleep(WARMUP_STEP));
                fill(rounds);
            });
        } else if (callers == 1) {
            Figure.reportPingPong(new Caller(0), pace, size); // without a clock for each call, as a ping-pong is timed
        }
        for (Round round : rounds) {
            Figure.CALLS.report(round.thousandsASecond);
            Figure.P50.report(round.times.getValueAtPercentile(50) / 1e3);
            Figure.P99.report(round.times.getValueAtPercentile(99) / 1e3);
        }
    }

    private void whileCalling(boolean onSchedule, Pace.Step watching) throws InterruptedException {
        stopping = false;
        long startNs = System.nanoTime();
        Team.run(callers == 1 ? Thread.ofPlatform() : Thread.ofVirtual(), team -> {
            try {
                for (int i = 0; i < callers; i++) {
                    Caller caller = new Caller(i);
                    team.start(onSchedule ? () -> caller.callOnSchedule(startNs) : caller::callAtOnce);
                }
                watching.run();
            } finally {
                stopping = true;
            }
            team.join();
        });
    }

    /** A round lasts until a call has ended in it. */
    private void fill(Round[] rounds) throws InterruptedException {
        for (int i = 0; i < rounds.length; i++) {
            Histogram round = new Histogram(MOST_NS, DIGITS);
            times.reset();
            long startNs = System.nanoTime();
            long elapsedNs;
            do {
                Thread.sleep(pace.round());
                elapsedNs = System.nanoTime() - startNs;
                round.add(times.getIntervalHistogram());
            } while (round.getTotalCount() == 0);
            rounds[i] = new Round(round.getTotalCount() * 1e6 / elapsedNs, round);
        }
    }
}
