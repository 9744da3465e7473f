package io.tocl.os;

import io.tocl.spi.SpinLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The alarms that are set, as a binary heap by deadline. Any thread may call. */
final class Alarms {
    /** A delay that stands for "never", and can still be added to a time. */
    static final long NEVER_NS = Long.MAX_VALUE / 4;

    private final SpinLock lock = new SpinLock();
    private final List<Alarm> heap = new ArrayList<>();
    private final Runnable onSooner;
    private volatile long nextNs = System.nanoTime() + NEVER_NS;

    /** {@code onSooner} runs whenever the first deadline has moved forward. */
    Alarms(Runnable onSooner) {
        this.onSooner = onSooner;
    }

    long nextNs() {
        return nextNs;
    }

    void set(Alarm alarm, long deadlineNs) {
        boolean first;
        lock.lock();
        try {
            if (alarm.index < 0) {
                heap.add(alarm);
                alarm.index = heap.size() - 1;
            } else if (deadlineNs - alarm.deadlineNs >= 0) {
                return;
            }
            alarm.deadlineNs = deadlineNs;
            settle(alarm, alarm.index);
            first = alarm.index == 0;
        } finally {
            lock.unlock();
        }
        if (first) {
            onSooner.run();
        }
    }

    void cancel(Alarm alarm) {
        lock.lock();
        try {
            int index = alarm.index;
            if (index >= 0) {
                alarm.index = -1;
                Alarm last = heap.removeLast();
                if (index < heap.size()) {
                    settle(last, index);
                } else if (heap.isEmpty()) {
                    nextNs = alarm.deadlineNs + NEVER_NS;
                }
            }
        } finally {
            lock.unlock();
        }
    }

    /** Removes and returns an alarm whose time has come, or returns null. */
    @Nullable
    Alarm takeDue(long nowNs) {
        if (nowNs - nextNs < 0) {
            return null;
        }
        lock.lock();
        try {
            if (heap.isEmpty() || nowNs - heap.getFirst().deadlineNs < 0) {
                return null;
            }
            Alarm due = heap.getFirst();
            cancel(due);
            return due;
        } finally {
            lock.unlock();
        }
    }

    /** Moves an alarm up or down from {@code index} to where it belongs. */
    private void settle(Alarm alarm, int index) {
        int at = index;
        while (at > 0 && isSooner(alarm, heap.get((at - 1) / 2))) {
            place(heap.get((at - 1) / 2), at);
            at = (at - 1) / 2;
        }
        for (int child = 2 * at + 1; child < heap.size(); child = 2 * at + 1) {
            if (child + 1 < heap.size() && isSooner(heap.get(child + 1), heap.get(child))) {
                child++;
            }
            if (!isSooner(heap.get(child), alarm)) {
                break;
            }
            place(heap.get(child), at);
            at = child;
        }
        place(alarm, at);
        nextNs = heap.getFirst().deadlineNs;
    }

    private void place(Alarm alarm, int index) {
        heap.set(index, alarm);
        alarm.index = index;
    }

    private static boolean isSooner(Alarm a, Alarm b) {
        return a.deadlineNs - b.deadlineNs < 0;
    }
}
