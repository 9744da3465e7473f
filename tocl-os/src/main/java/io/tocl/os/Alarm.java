package io.tocl.os;

/**
 * An action that the polling thread runs when its time has come: within microseconds while threads are waiting, and
 * otherwise up to two milliseconds late. It can be set again and again without garbage. Any thread may call.
 */
public final class Alarm {
    private final Alarms alarms;
    final Runnable action;
    long deadlineNs;
    /** The place in the heap of alarms, or -1. */
    volatile int index = -1;

    Alarm(Alarms alarms, Runnable action) {
        this.alarms = alarms;
        this.action = action;
    }

    /** Has it ring once at this {@link System#nanoTime}, unless it is set to ring sooner. */
    public void ringBy(long deadlineNs) {
        alarms.set(this, deadlineNs);
    }

    /** Has it ring once after this delay, unless it is set to ring sooner. */
    public void ringIn(long delayNs) {
        ringBy(System.nanoTime() + Math.min(delayNs, Alarms.NEVER_NS));
    }

    /** Tells whether it is going to ring. This is much cheaper than setting it. */
    public boolean isSet() {
        return index >= 0;
    }

    /** Stops it from ringing, unless it has begun to. */
    public void cancel() {
        alarms.cancel(this);
    }
}
