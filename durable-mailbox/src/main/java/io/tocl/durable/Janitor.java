package io.tocl.durable;

import io.tocl.ToclException;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;

/** Runs a store's chores in the background, one at a time: once a second, and when woken. Any thread may call. */
final class Janitor {
    private static final ScheduledExecutorService TIMER = Executors.newSingleThreadScheduledExecutor(
            Background.builder("tocl-durable-timer").factory());

    /** Work that is tried again if it fails. */
    @FunctionalInterface
    interface Chore {
        void run() throws IOException;
    }

    private final Chore whenWoken;
    private final Chore eachSecond;
    private final ReentrantLock working = new ReentrantLock();
    private final AtomicBoolean woken = new AtomicBoolean();
    private final Trouble trouble = new Trouble();
    private boolean stopped;

    Janitor(Chore whenWoken, Chore eachSecond) {
        this.whenWoken = whenWoken;
        this.eachSecond = eachSecond;
    }

    void start() {
        wake();
        scheduleTick();
    }

    void wake() {
        if (!woken.getAndSet(true)) {
            Background.POOL.execute(() -> run(() -> {
                woken.set(false);
                whenWoken.run();
            }));
        }
    }

    /** Waits for the chore that is running, and starts no other. */
    void stop() {
        working.lock();
        try {
            stopped = true;
        } finally {
            working.unlock();
        }
    }

    private void scheduleTick() {
        Runnable tick = () -> {
            if (run(eachSecond)) {
                scheduleTick();
            }
        };
        var _ = TIMER.schedule(() -> Background.POOL.execute(tick), 1, TimeUnit.SECONDS);
    }

    /** Returns false once stopped. */
    private boolean run(Chore chore) {
        working.lock();
        try {
            if (stopped) {
                return false;
            }
            chore.run();
        } catch (IOException | ToclException e) {
            trouble.report("durable mail cannot sync or delete a file: " + Text.messageOf(e));
        } finally {
            working.unlock();
        }
        return true;
    }
}
