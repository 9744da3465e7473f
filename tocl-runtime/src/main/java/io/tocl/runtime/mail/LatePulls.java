package io.tocl.runtime.mail;

import io.tocl.os.Alarm;
import io.tocl.os.Poller;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Pulls on behalf of late receivers, so that two threads that send to each other first do not deadlock, and keeps
 * {@code tocl.late.budget}. Any thread may call, except where the polling thread is named.
 */
final class LatePulls {
    private final long budgetBytes;
    private final Alarm alarm;
    private final AtomicLong usedBytes = new AtomicLong();
    /** Holds each mailbox at most once. */
    private final Queue<Congestion> listed = new ConcurrentLinkedQueue<>();
    /** For the polling thread: those that wait for the budget. */
    private final Set<Congestion> starved = new LinkedHashSet<>();

    private volatile boolean refundWanted;
    private volatile boolean refunded;

    LatePulls(Poller poller, long budgetBytes) {
        this.budgetBytes = budgetBytes;
        alarm = poller.alarm(this::serve);
    }

    long budgetBytes() {
        return budgetBytes;
    }

    long usedBytes() {
        return usedBytes.get();
    }

    void enlist(Congestion congestion) {
        listed.add(congestion);
    }

    void serveIn(long delayNs) {
        alarm.ringIn(delayNs);
    }

    /** For the polling thread: takes from the budget for a mailbox that has {@code ownBytes} of it, or has it wait. */
    boolean tryCharge(long bytes, long ownBytes, Congestion asker) {
        refundWanted = true; // before the look at the budget, so that no refund is missed
        // A mailbox that never reads must leave something for the others.
        boolean fair = ownBytes == 0 || bytes <= budgetBytes - budgetBytes / 4 - ownBytes;
        if (fair && bytes <= budgetBytes - usedBytes.get()) {
            usedBytes.addAndGet(bytes);
            return true;
        }
        starved.add(asker);
        return false;
    }

    void refund(long bytes) {
        usedBytes.addAndGet(-bytes);
        if (refundWanted) {
            refundWanted = false;
            refunded = true;
            alarm.ringIn(0);
        }
    }

    private void serve() {
        List<Congestion> due = new ArrayList<>();
        if (refunded) {
            refunded = false;
            due.addAll(starved);
            starved.clear();
        }
        for (Congestion next = listed.poll(); next != null; next = listed.poll()) {
            due.add(next);
        }
        long nowNs = System.nanoTime();
        for (Congestion congestion : due) {
            congestion.serve(nowNs);
        }
    }
}
