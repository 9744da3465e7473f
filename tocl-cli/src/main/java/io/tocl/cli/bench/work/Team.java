package io.tocl.cli.bench.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Threads that work for one owner, which alone may call the team. The first failure among them interrupts the owner,
 * and is thrown in place of that interrupt.
 */
final class Team {
    private final Thread owner = Thread.currentThread();
    private final Thread.Builder builder;
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** What the owner does with its team. */
    @FunctionalInterface
    interface Plan {
        void run(Team team) throws InterruptedException;
    }

    private Team(Thread.Builder builder) {
        this.builder = builder;
    }

    /** Runs a plan on this thread, then interrupts the threads that it started and waits for them. */
    static void run(Thread.Builder builder, Plan plan) throws InterruptedException {
        Team team = new Team(builder);
        try {
            plan.run(team);
        } finally {
            team.disband();
        }
    }

    void start(Pace.Step task) {
        threads.add(builder.start(() -> {
            try {
                task.run();
            } catch (InterruptedException _) {
                // The team is disbanding.
            } catch (RuntimeException | Error thrown) {
                if (failure.compareAndSet(null, thrown)) {
                    owner.interrupt();
                }
            }
        }));
    }

    /** Waits until all threads have ended by themselves. */
    void join() throws InterruptedException {
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private void disband() {
        threads.forEach(Thread::interrupt);
        boolean interrupted = false;
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException _) {
                    interrupted = true;
                }
            }
        }
        switch (failure.get()) {
            case RuntimeException thrown -> throw thrown;
            case Error thrown -> throw thrown;
            case null, default -> {
                if (interrupted) {
                    owner.interrupt();
                }
            }
        }
    }
}
