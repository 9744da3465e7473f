package io.tocl.pushpull.sim;

import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/** Virtual time, and what is to happen in it. */
final class Clock {
    static final long US = 1_000;
    static final long MS = 1_000_000;
    static final long SECOND = 1_000_000_000;

    /** More than any run needs. Beyond it, something goes round in circles without letting time pass. */
    private static final long MAX_EVENTS = 3_000_000;

    private record Event(long timeNs, long number, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return timeNs != other.timeNs ? Long.compare(timeNs, other.timeNs) : Long.compare(number, other.number);
        }
    }

    private final PriorityQueue<Event> events = new PriorityQueue<>();
    private long nowNs;
    private long numbers;

    long nowNs() {
        return nowNs;
    }

    /** Events of the same time happen in the order of these calls. */
    void in(long delayNs, Runnable action) {
        if (numbers == MAX_EVENTS) {
            throw new AssertionError("events without end");
        }
        events.add(new Event(nowNs + Math.max(0, delayNs), numbers++, action));
    }

    void pass(long durationNs) {
        runUntil(() -> false, durationNs);
    }

    /** Returns whether the condition came within the limit. */
    boolean runUntil(BooleanSupplier condition, long limitNs) {
        long endNs = nowNs + limitNs;
        while (!condition.getAsBoolean()) {
            if (events.isEmpty() || events.peek().timeNs > endNs) {
                nowNs = endNs;
                return false;
            }
            Event next = events.remove();
            nowNs = next.timeNs;
            next.action.run();
        }
        return true;
    }
}
