package io.tocl.cli.soak;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import io.tocl.cli.soak.Ledger.Account;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A process of the soak. Its talkers pick any process, whose desk starts a listener for each talk. Its parent gives it
 * three turns in each stage: to start talking, to stop, and to report what it holds once all have stopped.
 */
final class Member {
    static final String NUMBER = "number";
    static final String PROCESSES = "processes";
    static final String TALKERS = "talkers";
    static final String STAGES = "stages";
    static final String SEED = "seed";

    /** [process id, pid] */
    static final String JOINED = "joined";
    /** Its talkers have stopped. */
    static final String QUIET = "quiet";
    /** [process ids]: those that it has been told are lost. */
    static final String LOSSES = "losses";

    /** Far beyond any pause or cut. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    /** A link gives back what a burst has made it take, up to several MiB, after two quiet seconds. */
    private static final Duration SETTLING = Duration.ofMillis(2200);

    private static final int MOST_REST_MS = 2000;
    private static final int MOST_LARGE_TALKS = 2;
    private static final int MOST_LISTENERS = 1 << 24;

    private final Orders orders;
    private final Tocl tocl;
    private final Ledger ledger;
    private final int talkers;
    private final Semaphore largeTalks = new Semaphore(MOST_LARGE_TALKS);
    private final Semaphore listeners = new Semaphore(MOST_LISTENERS);
    private final Set<Long> lost = ConcurrentHashMap.newKeySet();
    private final Thread main = Thread.currentThread();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean leaving;

    private interface Job {
        void run() throws InterruptedException;
    }

    private Member(Orders orders, Tocl tocl) {
        this.orders = orders;
        this.tocl = tocl;
        talkers = (int) orders.whole(TALKERS);
        ledger = new Ledger(orders.folder(), tocl.address().process(), talkers);
    }

    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            try (Tocl tocl = orders.join()) {
                new Member(orders, tocl).run();
            }
        });
    }

    private void run() throws InterruptedException {
        Mailbox desk = tocl.enroll("desk-" + orders.whole(NUMBER));
        try {
            Thread serving = start(() -> serve(desk));
            Report.send(
                    JOINED, tocl.address().process(), ProcessHandle.current().pid());
            SplittableRandom random = new SplittableRandom(orders.whole(SEED));
            for (long stage = orders.whole(STAGES); stage > 0; stage--) {
                stage(random);
            }
            Worker.awaitTurn();
            leaving = true;
            serving.interrupt();
            serving.join();
        } catch (InterruptedException e) {
            Throwable cause = failure.get();
            if (cause != null) {
                throw new Failure(Failure.describe(cause), cause);
            }
            throw e;
        } finally {
            leaving = true;
            close(desk);
        }
    }

    private void stage(SplittableRandom random) throws InterruptedException {
        Worker.awaitTurn();
        CountDownLatch stop = new CountDownLatch(1);
        List<Thread> threads = new ArrayList<>();
        for (int number = 0; number < talkers; number++) {
            SplittableRandom own = random.split();
            Talker talker = new Talker(tocl, ledger, number, own);
            threads.add(start(() -> {
                while (!stop.await(own.nextInt(MOST_REST_MS), TimeUnit.MILLISECONDS)) {
                    talk(talker, own.nextLong(orders.whole(PROCESSES)), Script.of(own.nextLong()));
                }
            }));
        }
        Worker.awaitTurn();
        stop.countDown();
        for (Thread thread : threads) {
            thread.join();
        }
        Report.send(QUIET);
        Worker.awaitTurn();
        listeners.acquire(MOST_LISTENERS);
        listeners.release(MOST_LISTENERS);
        Report.send(LOSSES, lost.toArray());
        Thread.sleep(SETTLING);
        Holdings.of(tocl).report();
    }

    private void talk(Talker talker, long process, Script script) throws InterruptedException {
        int permits = script.isLarge() ? 1 : 0;
        Address desk = tocl.lookup("desk-" + process, PATIENCE);
        largeTalks.acquire(permits);
        try {
            if (!talker.talk(desk, script)) {
                lost.add(desk.process());
            }
        } finally {
            largeTalks.release(permits);
        }
    }

    private void serve(Mailbox desk) throws InterruptedException {
        while (true) {
            try (Message open = desk.receive(Address.ANY, Talker.OPEN)) {
                Address from = open.source();
                ByteBuffer fields = ByteBuffer.wrap(open.toByteArray());
                listeners.acquire();
                start(() -> {
                    listen(desk, from, Script.of(fields.getLong()), fields.getInt());
                    listeners.release();
                });
            }
        }
    }

    private void listen(Mailbox desk, Address from, Script script, int talker) throws InterruptedException {
        Listener listener = new Listener(from, script);
        if (!listener.listen(desk, tocl.enroll())) {
            lost.add(from.process());
            try (Ledger left = new Ledger(orders.folder(), from.process(), talkers)) {
                int flushed = left.flushed(talker, script.seed());
                if (listener.checked() < flushed) {
                    throw new Failure(from + " had flushed " + flushed + " messages before it died, but only "
                            + listener.checked() + " were received");
                }
            }
        }
        Address own = tocl.address();
        Account account = from.process() == own.process()
                ? Account.CHECKED_FROM_PROCESS
                : from.host() == own.host() ? Account.CHECKED_FROM_HOST : Account.CHECKED_FROM_AFAR;
        ledger.add(account, listener.checked());
    }

    private static void close(Mailbox desk) {
        try {
            desk.close();
        } catch (PeerLostException _) {
            // It answered a talker that was then killed.
        }
    }

    /** Runs a job on a virtual thread. Its failure ends the soak. */
    private Thread start(Job job) {
        return Thread.startVirtualThread(() -> {
            try {
                job.run();
            } catch (InterruptedException | RuntimeException | Error e) {
                if (!leaving) {
                    failure.compareAndSet(null, e);
                    main.interrupt();
                }
            }
        });
    }
}
