package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Spawned;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.samples.search.Protocol.Assignment;
import io.tocl.samples.search.Protocol.Engine;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Starts a process for each shard, and starts it again when it dies. One thread uses it. */
final class ShardKeeper implements AutoCloseable {
    private static final String ENTRY_POINT = "shard";
    private static final Duration SPAWN_TIMEOUT = Duration.ofMinutes(2);

    private final Tocl tocl;
    private final Duration restartDelay;
    private final Consumer<String> log;
    private final List<Thread> keepers = new ArrayList<>();
    private final CountDownLatch firstAttempts;
    private final AtomicInteger serving = new AtomicInteger();

    /** Starts the shards. Several threads call {@code log}. */
    ShardKeeper(Tocl tocl, Engine engine, Path folder, Duration restartDelay, Consumer<String> log) {
        this.tocl = tocl;
        this.restartDelay = restartDelay;
        this.log = log;
        firstAttempts = new CountDownLatch(engine.shards());
        tocl.offerProcess(ENTRY_POINT, Shard.class, tuningOfThisJvm());
        for (int shard = 0; shard < engine.shards(); shard++) {
            Assignment job = new Assignment(engine, shard, folder.toString());
            keepers.add(Thread.startVirtualThread(() -> keep(job)));
        }
    }

    /** Waits until each shard has either indexed its files or failed, and returns how many serve. */
    int awaitStart() throws InterruptedException {
        firstAttempts.await();
        return serving.get();
    }

    /** Tells the shards to end. Closing the {@link Tocl} ends even those that are still indexing. */
    @Override
    public void close() {
        keepers.forEach(Thread::interrupt);
        try {
            for (Thread keeper : keepers) {
                keeper.join();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void keep(Assignment job) {
        try {
            for (boolean first = true; ; first = false) {
                runOnce(job, first);
                Thread.sleep(restartDelay);
                log.accept("shard " + job.shard() + " starts again");
            }
        } catch (InterruptedException _) {
            // Closed. The shard sees its parent's mailbox go, and ends.
        }
    }

    private void runOnce(Assignment job, boolean first) throws InterruptedException {
        boolean ready = false;
        try (Mailbox parent = tocl.enroll()) {
            Spawned shard = parent.spawn(tocl.address(), ENTRY_POINT, Protocol.ASSIGNMENT.encode(job), SPAWN_TIMEOUT);
            log.accept("shard " + job.shard() + " is ready: " + awaitReady(parent, shard));
            ready = true;
            serving.incrementAndGet();
            if (first) {
                firstAttempts.countDown();
            }
            shard.end().await();
        } catch (ToclException e) {
            log.accept("shard " + job.shard() + " has failed: " + e.getMessage());
        } finally {
            if (ready) {
                serving.decrementAndGet();
            } else if (first) {
                firstAttempts.countDown();
            }
        }
    }

    private static String awaitReady(Mailbox parent, Spawned shard) throws InterruptedException {
        try (Message ready = parent.receive(shard.address(), Protocol.READY)) {
            return new String(ready.toByteArray(), UTF_8);
        } catch (PeerLostException lost) {
            shard.end().await(); // throws what the shard threw, which tells more
            throw lost;
        }
    }

    /** A spawned JVM does not inherit options such as {@code -Xmx}, and it is the shards that need the memory. */
    private static String[] tuningOfThisJvm() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-X"))
                .toArray(String[]::new);
    }
}
