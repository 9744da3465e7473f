package io.tocl.runtime.waiting;

import io.tocl.os.Log;
import io.tocl.os.Poller;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The one thread of the library. It polls while no other thread does, so that transfers advance while the application
 * computes. It finds that out by looking now and then: being told would cost every receive a system call. Any thread
 * may call.
 */
final class Background {
    private static final long TICK_NS = 1_000_000;
    /** While threads are parked, their messages wait for this thread whenever the last poller has left. */
    private static final long URGENT_TICK_NS = 200_000;

    /** A look costs a spinning thread some 30 µs, so looks grow this rare while they keep finding somebody at work. */
    private static final long MAX_TICK_NS = 4_000_000;

    private static final long NEGLECT_NS = 150_000;
    private static final long SPIN_NS = 30_000;
    private static final int TICKS_BEFORE_DORMANT = 3;

    private final Poller poller;
    private final Turn turn;
    private final BooleanSupplier anyParked;
    private final long spinNs;
    private final Thread thread;
    private volatile boolean summoned;
    private volatile boolean relieved;
    private volatile boolean dormant;
    private volatile boolean stopped;

    Background(Poller poller, Turn turn, boolean spins, BooleanSupplier anyParked) {
        this.poller = poller;
        this.turn = turn;
        this.anyParked = anyParked;
        spinNs = spins ? SPIN_NS : 0;
        thread = new Thread(null, this::run, "tocl-progress", 0, false);
        thread.setDaemon(true);
    }

    void start() {
        summoned = true;
        thread.start();
    }

    /** Has it take over now, because the last poller is about to park. */
    void summon() {
        summoned = true;
        LockSupport.unpark(thread);
    }

    /** Says whether a waiting thread sleeps on the descriptors. While one does, this thread need not even look. */
    void setRelieved(boolean value) {
        relieved = value;
        if (!value && dormant) {
            LockSupport.unpark(thread);
        }
    }

    void stop() {
        stopped = true;
        poller.wake();
        LockSupport.unpark(thread);
    }

    private void run() {
        int relievedTicks = 0;
        long tickNs = TICK_NS;
        while (!stopped) {
            boolean needed = summoned || System.nanoTime() - poller.lastSelectNs() > NEGLECT_NS;
            summoned = false;
            tickNs = needed && !relieved ? TICK_NS : Math.min(tickNs + TICK_NS / 4, MAX_TICK_NS);
            if (needed && turn.tryTakePatiently()) {
                serve();
            }
            relievedTicks = relieved ? relievedTicks + 1 : 0;
            if (relievedTicks > TICKS_BEFORE_DORMANT) {
                relievedTicks = 0;
                dormant = true; // pairs with setRelieved
                if (relieved && !stopped) {
                    LockSupport.park(this);
                }
                dormant = false;
            } else if (!summoned && !stopped) {
                LockSupport.parkNanos(this, anyParked.getAsBoolean() ? URGENT_TICK_NS : tickNs);
            }
            Thread.interrupted(); // it belongs to the library, and a pending interrupt would end every sleep
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // a thread that this one has just woken may need its core
    private void serve() {
        try {
            long lastWorkNs = System.nanoTime() - spinNs;
            // Once it has virtual threads to wake it steps aside: they poll for themselves without a carrier's sleep.
            while (!stopped && !turn.isWanted() && turn.wakes.isEmpty() && !thread.isInterrupted()) {
                if (poller.pollAll()) {
                    lastWorkNs = poller.nowNs();
                } else if (poller.nowNs() - lastWorkNs >= spinNs && turn.wakes.isEmpty()) {
                    poller.sleep(Deadline.FOREVER);
                } else {
                    Thread.yield();
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            Log.warn("ToCL's background thread met an error and goes on", e);
        } finally {
            turn.releasePatiently();
        }
    }
}
