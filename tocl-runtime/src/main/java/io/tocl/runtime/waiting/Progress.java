package io.tocl.runtime.waiting;

import io.tocl.os.Poller;
import io.tocl.runtime.settings.WaitMode;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Makes threads wait, and has them move messages meanwhile. Any thread may call.
 *
 * <p>A waiter first spins, polling if it can have the {@link Turn}. Then a platform thread that can have the turn
 * sleeps on the descriptors itself, and every other thread parks. Of the virtual threads only the last to run spins,
 * and only until it has woken another.
 */
@SuppressWarnings("ThreadPriorityCheck") // yielding is for speed alone: the thread that we wait for may need this core
public final class Progress {
    private static final int ROUNDS = 48;
    private static final int WAITS_PER_POLL = 32;
    private static final int YIELDS_PER_NAP = 64;
    /** Several times the cost of a wake-up. The limit grows while waits end soon after it. */
    private static final long MIN_SPIN_NS = 50_000;

    private static final long MAX_SPIN_NS = 400_000;
    private static final long YIELD_INTERVAL_NS = 15_000;
    /** A yield of a length between these went to a thread that also waits, probably for this one. */
    private static final long MIN_SHARED_YIELD_NS = 3_000;

    private static final long MAX_SHARED_YIELD_NS = 200_000;

    private final Poller poller;
    private final WaitMode mode;
    private final Turn turn;
    private final Background background;
    private final int cores = Runtime.getRuntime().availableProcessors();
    /** Platform threads that spin without having the turn. */
    private final AtomicInteger followers = new AtomicInteger();

    private final AtomicBoolean virtualSpinner = new AtomicBoolean();
    private final AtomicInteger parked = new AtomicInteger();
    /** Threads that were unparked and have not run yet. */
    private final AtomicInteger runnable = new AtomicInteger();

    private final Set<Signal> endedByStop = ConcurrentHashMap.newKeySet();
    private volatile long spinNs = MIN_SPIN_NS;
    private volatile boolean stopped;
    /** Whether the other side seems to run on this core, where spinning only delays it. Racy, since it is a hint. */
    private boolean sharesCore;
    /** Racy, since it only spaces out polls. */
    private int virtualWaits;
    /** Racy, since it only spaces out naps. */
    private int virtualYields;

    /** Makes one whose background thread is not started. */
    public Progress(Poller poller, WaitMode mode) {
        this.poller = poller;
        this.mode = mode;
        turn = new Turn(poller);
        AtomicInteger sleepers = parked;
        background = new Background(poller, turn, mode != WaitMode.BLOCK, () -> sleepers.get() > 0);
    }

    /** Starts the background thread. */
    public void start() {
        background.start();
    }

    /** Ends all polling. From then on the caller is the polling thread. */
    public void stop() {
        stopped = true;
        background.stop();
        while (!turn.tryTake()) {
            turn.ask();
            Thread.yield();
        }
        for (Signal signal : endedByStop) {
            signal.set();
        }
    }

    /** Tells whether {@link #stop} was called. */
    public boolean isStopped() {
        return stopped;
    }

    /** Polls once unless another thread is polling, and tells whether there was work. Never waits. */
    public boolean poll() {
        boolean worked = tryPoll();
        if (!worked && Thread.currentThread().isVirtual()) {
            shareCarrier();
        }
        return worked;
    }

    /** For a virtual thread that may poll in a loop: the turn's holder or another waiter may need its carrier. */
    private void shareCarrier() {
        // A carrier serves one queue until it is empty, so a thread that only yields can starve the other queues.
        if (++virtualYields % YIELDS_PER_NAP == 0) {
            LockSupport.parkNanos(this, 1);
        } else {
            Thread.yield();
        }
    }

    private boolean tryPoll() {
        if (!turn.tryTake()) {
            if (mode != WaitMode.BLOCK) {
                turn.ask();
            }
            return false;
        }
        try {
            return poller.pollAll();
        } finally {
            turn.release();
        }
    }

    /** Waits until the signal is set. Returns false if the time runs out first. */
    public boolean await(Signal signal, long timeoutNs) throws InterruptedException {
        if (signal.isSet()) {
            return true;
        }
        if (timeoutNs == 0) {
            poll();
            return signal.isSet();
        }
        if (Thread.currentThread().isVirtual()) {
            return awaitVirtual(signal, timeoutNs);
        }
        // Most answers come within these first rounds, which do without the clock.
        if (mode != WaitMode.BLOCK && turn.tryTake()) {
            pollRounds(signal);
        }
        return signal.isSet() || awaitPlatform(signal, timeoutNs);
    }

    /** Like {@link #await}, but leaves an interrupt pending. */
    public boolean awaitUninterruptibly(Signal signal, long timeoutNs) {
        Deadline deadline = Deadline.in(timeoutNs);
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return await(signal, deadline.leftNs());
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Like {@link #await}, for a signal that closing the mailboxes does not reach: {@link #stop} sets it too. */
    public boolean awaitUntilStop(Signal signal, long timeoutNs) throws InterruptedException {
        endedByStop.add(signal);
        try {
            return stopped || await(signal, timeoutNs);
        } finally {
            endedByStop.remove(signal);
        }
    }

    /** Lets time pass without spinning, for a thread that waits for something that sets no signal. */
    public void pause(long durationNs) throws InterruptedException {
        LockSupport.parkNanos(this, durationNs);
        throwIfInterrupted();
    }

    void wake(Object waiter) {
        if (waiter instanceof Thread thread) {
            runnable.incrementAndGet();
            if (thread.isVirtual() && turn.isMine() && !stopped) {
                turn.wakes.add(thread);
            } else {
                LockSupport.unpark(thread);
            }
        } else {
            poller.wake();
        }
    }

    private boolean awaitPlatform(Signal signal, long timeoutNs) throws InterruptedException {
        long startNs = System.nanoTime();
        while (true) {
            boolean polled = mode == WaitMode.BLOCK || spin(signal, startNs, timeoutNs);
            long spunNs = System.nanoTime();
            if (signal.isSet() || spunNs - startNs >= timeoutNs) {
                return signal.isSet();
            }
            if (!polled || !sleep(signal, timeoutNs - (spunNs - startNs))) {
                return park(signal, startNs, timeoutNs);
            }
            adapt(System.nanoTime() - spunNs);
            if (signal.isSet()) {
                return true;
            }
            throwIfInterrupted();
        }
    }

    private boolean awaitVirtual(Signal signal, long timeoutNs) throws InterruptedException {
        long startNs = timeoutNs == Deadline.FOREVER ? 0 : System.nanoTime();
        if (mode == WaitMode.BLOCK) {
            background.summon();
        } else if (runnable.get() > 0) {
            // The last of those threads will poll. Until then messages gather, and wake many threads at a time.
            if (++virtualWaits % WAITS_PER_POLL == 0) {
                tryPoll();
            }
        } else if (!virtualSpinner.get() && virtualSpinner.compareAndSet(false, true)) {
            try {
                spin(signal, timeoutNs == Deadline.FOREVER ? System.nanoTime() : startNs, timeoutNs);
            } finally {
                virtualSpinner.set(false);
            }
            if (signal.isSet()) {
                return true;
            }
            if (runnable.get() <= 0) {
                background.summon();
            }
        }
        return park(signal, startNs, timeoutNs);
    }

    /**
     * Spins until the signal is set, the time is up, or nothing has happened for a while.
     *
     * @return false if it gave up because other threads are polling
     */
    private boolean spin(Signal signal, long startNs, long timeoutNs) throws InterruptedException {
        long lastWorkNs = System.nanoTime();
        long lastYieldNs = lastWorkNs;
        while (!stopped) {
            boolean polls = turn.tryTake();
            boolean worked = polls && pollRounds(signal);
            boolean handingOver = !polls && turn.ask();
            if (!polls && !handingOver && !follow(signal)) {
                return false;
            }
            if (signal.isSet()) {
                return true;
            }
            throwIfInterrupted();
            long nowNs = System.nanoTime();
            lastWorkNs = worked ? nowNs : lastWorkNs;
            if (Thread.currentThread().isVirtual() && runnable.get() > 0) {
                return false;
            }
            if (nowNs - startNs >= timeoutNs || (mode != WaitMode.SPIN && nowNs - lastWorkNs > spinNs)) {
                return polls;
            }
            boolean due = !worked && (sharesCore || nowNs - lastYieldNs > YIELD_INTERVAL_NS);
            if (handingOver || runnable.get() > 0 || due) {
                Thread.yield();
                lastYieldNs = System.nanoTime();
                sharesCore = lastYieldNs - nowNs > MIN_SHARED_YIELD_NS && lastYieldNs - nowNs < MAX_SHARED_YIELD_NS;
            }
        }
        return false;
    }

    /** Polls for a moment, releases the turn, and tells whether there was work. */
    private boolean pollRounds(Signal signal) {
        try {
            boolean worked = false;
            for (int round = 0; round < ROUNDS && !signal.isSet(); round++) {
                if (poller.poll()) {
                    worked = true;
                } else if (sharesCore || runnable.get() > 0) {
                    break;
                } else {
                    Thread.onSpinWait();
                }
            }
            return worked;
        } finally {
            turn.release();
        }
    }

    /** Watches the signal for a moment while another thread polls. Returns false if there is no core for that. */
    private boolean follow(Signal signal) {
        try {
            if (followers.incrementAndGet() + Math.max(0, runnable.get()) >= cores && mode != WaitMode.SPIN) {
                return false;
            }
            for (int round = 0; round < ROUNDS && !signal.isSet(); round++) {
                Thread.onSpinWait();
            }
            return true;
        } finally {
            followers.decrementAndGet();
        }
    }

    /** Sleeps on the descriptors until there is work. Returns false if another thread has the turn, or wants it. */
    private boolean sleep(Signal signal, long timeoutNs) {
        if (!turn.tryTakePatiently()) {
            return false;
        }
        background.setRelieved(true);
        try {
            long startNs = System.nanoTime();
            long leftNs = timeoutNs;
            // Alarms that ring meanwhile are no reason to spin again.
            while (!poller.pollAll() && leftNs > 0 && !Thread.currentThread().isInterrupted()) {
                if (stopped || turn.isWanted()) {
                    return false;
                }
                if (!turn.wakes.isEmpty() || !signal.enlist(this, poller)) {
                    break;
                }
                poller.sleep(leftNs);
                if (!signal.delist(poller)) {
                    break;
                }
                leftNs = timeoutNs - (System.nanoTime() - startNs);
            }
            return true;
        } finally {
            turn.releasePatiently();
            background.setRelieved(false);
        }
    }

    private boolean park(Signal signal, long startNs, long timeoutNs) throws InterruptedException {
        Thread me = Thread.currentThread();
        if (!signal.enlist(this, me)) {
            return true;
        }
        parked.incrementAndGet();
        while (!signal.isSet() && !me.isInterrupted()) {
            if (timeoutNs == Deadline.FOREVER) {
                LockSupport.park(signal);
            } else {
                long leftNs = timeoutNs - (System.nanoTime() - startNs);
                if (leftNs <= 0) {
                    break;
                }
                LockSupport.parkNanos(signal, leftNs);
            }
        }
        parked.decrementAndGet();
        if (me.isVirtual()) {
            turn.wakes.unparkAll();
        }
        if (signal.isSet() || !signal.delist(me)) {
            runnable.decrementAndGet();
            return true;
        }
        throwIfInterrupted();
        return false;
    }

    private void adapt(long sleptNs) {
        long limitNs = spinNs;
        spinNs = Math.clamp(sleptNs < MAX_SPIN_NS ? limitNs * 2 : limitNs / 2, MIN_SPIN_NS, MAX_SPIN_NS);
    }

    /** Throws if this thread has an interrupt pending, and clears it. */
    public static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
