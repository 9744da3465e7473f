package io.tocl.cli.process;

import io.tocl.PeerLostException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The frame of a child JVM's main method. A signal, or the end of the parent, interrupts the job and gives it time to
 * leave its cluster. A failure goes to the parent as a report.
 */
public final class Worker {
    /** How long an interrupted job may take to clean up. */
    static final Duration GRACE = Duration.ofSeconds(5);

    /** One for each byte on standard input. */
    private static final Semaphore TURNS = new Semaphore(0);

    private final Thread main = Thread.currentThread();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Orders orders;
    private volatile boolean stopping;
    private volatile boolean orphaned;

    /** What a child does. It must end soon after an interrupt. */
    @FunctionalInterface
    public interface Job {
        /** Does the work, on the main thread. */
        void run(Orders orders) throws IOException, InterruptedException;
    }

    private Worker(Orders orders) {
        this.orders = orders;
    }

    /** Runs the job and exits. */
    public static void run(String[] arguments, Job job) {
        Worker worker = new Worker(Orders.parse(arguments));
        Runtime.getRuntime().addShutdownHook(new Thread(worker::stop, "stop"));
        Thread.ofPlatform().name("parent-watch").daemon().start(worker::watchParent);
        System.exit(worker.attempt(job));
    }

    /** Waits until the parent calls {@link Child#giveTurn}. */
    public static void awaitTurn() throws InterruptedException {
        TURNS.acquire();
    }

    private int attempt(Job job) {
        try {
            job.run(orders);
            return 0;
        } catch (IOException | InterruptedException | RuntimeException | Error thrown) {
            if (!stopping) {
                StringWriter trace = new StringWriter();
                thrown.printStackTrace(new PrintWriter(trace));
                String kind = thrown instanceof PeerLostException ? Report.LOST : Report.FAILED;
                Report.send(kind, Failure.describe(thrown), trace);
            }
            return 1;
        } finally {
            ended.countDown();
        }
    }

    /** The parent holds standard input open for as long as this process lives, so its end means the parent's. */
    private void watchParent() {
        try {
            while (System.in.read() >= 0) {
                TURNS.release();
            }
        } catch (IOException _) {
            // A broken pipe says the same as its end.
        }
        orphaned = true;
        System.exit(1);
    }

    private void stop() {
        stopping = true;
        main.interrupt();
        try {
            if (!ended.await(GRACE.toMillis(), TimeUnit.MILLISECONDS)) {
                System.err.println("tocl: process " + ProcessHandle.current().pid() + " ends without cleaning up");
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        if (orphaned) {
            Folders.delete(orders.folder());
        }
    }
}
