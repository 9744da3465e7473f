package io.tocl.zookeeper;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.ToclException;
import io.tocl.os.Log;
import io.tocl.registry.ZooKeeperPlace;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.state.ConnectionState;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher.WatcherType;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/**
 * The connection to the servers. Work runs on threads of its own, so that a caller's interrupt never reaches the
 * client and a caller never waits longer than it wants. Any thread may call.
 */
final class Session {
    /** How long a call waits for the servers. An election takes a few seconds at most. */
    static final long PATIENCE_NS = 15_000_000_000L;

    private static final long RETRY_MS = 50;
    /** Long work that has had to start more often than this is given no more time. */
    private static final int MAX_STARTS = 3;
    /** The client gives each server only a share of this to answer in. */
    private static final int MIN_SESSION_MS = 2000;

    /** The failures that say nothing of the request. The last two come from options of the client and the servers. */
    private static final Set<Code> PASSING = Set.of(
            Code.CONNECTIONLOSS,
            Code.SESSIONEXPIRED,
            Code.SESSIONMOVED,
            Code.OPERATIONTIMEOUT,
            Code.REQUESTTIMEOUT,
            Code.THROTTLEDOP);

    /** Steps that start again from the top if the connection is lost, and so must cope with having been done. */
    interface Work<T extends @Nullable Object> {
        T run(ZooKeeper zk) throws KeeperException, InterruptedException;
    }

    /** Work without a result. */
    interface Job {
        void run(ZooKeeper zk) throws KeeperException, InterruptedException;
    }

    /** The servers did not answer in time. The work may yet have been done. */
    static final class Unreachable extends ToclException {
        private static final long serialVersionUID = 1;

        Unreachable(String message) {
            super(message);
        }
    }

    private final ZooKeeperPlace place;
    private final CuratorFramework curator;
    private volatile boolean closed;

    Session(ZooKeeperPlace place, byte[] secret, Duration silence) {
        this.place = place;
        int silenceMs = Math.clamp(silence.toMillis(), MIN_SESSION_MS, Integer.MAX_VALUE / 4);
        curator = CuratorFrameworkFactory.builder()
                .connectString(place.servers())
                .ensembleTracker(false)
                .sessionTimeoutMs(silenceMs)
                .connectionTimeoutMs(silenceMs)
                .retryPolicy(new RetryNTimes(0, 0))
                .authorization("digest", Login.digest(secret))
                .zkClientConfig(Login.options())
                .build();
    }

    /** Connects in the background. {@code onReconnected} runs after each interruption, and must not block. */
    void start(Runnable onReconnected) {
        curator.getConnectionStateListenable().addListener((_, state) -> {
            if (state == ConnectionState.RECONNECTED) {
                onReconnected.run();
            }
        });
        curator.start();
    }

    boolean isConnected() {
        return curator.getZookeeperClient().isConnected();
    }

    /** Starts work, which is tried until it is done, cancelled or this is closed. */
    <T extends @Nullable Object> Future<T> begin(Work<T> work) {
        FutureTask<T> task = new FutureTask<>(() -> persist(work));
        Thread.ofVirtual().name("tocl-directory").start(task);
        return task;
    }

    /** Has a job done whenever the servers answer. Its failure is logged. */
    void post(String what, Job job) {
        post(what, job, failure -> Log.warn(String.valueOf(failure.getMessage())));
    }

    /** Has a job done whenever the servers answer. Its failure is passed on, unless this is closed. */
    void post(String what, Job job, Consumer<ToclException> onFailure) {
        Thread.ofVirtual().name("tocl-directory").start(() -> {
            try {
                run(what, Long.MAX_VALUE, job);
            } catch (ToclException e) {
                if (!closed) {
                    onFailure.accept(e);
                }
            }
        });
    }

    /** Drops the watches on a node. If the servers are out of reach, they stay until they fire. */
    void unwatch(String path) {
        if (isConnected()) {
            post("drop a watch", zk -> zk.removeAllWatches(path, WatcherType.Data, true, (_, _, _) -> {}, null));
        }
    }

    void run(String what, long patienceNs, Job job) {
        call(what, patienceNs, zk -> {
            job.run(zk);
            return true;
        });
    }

    /** Does work, and leaves an interrupt pending. {@code what} completes "cannot". */
    <T extends @Nullable Object> T call(String what, long patienceNs, Work<T> work) {
        Future<T> task = begin(work);
        long startNs = System.nanoTime();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return await(what, task, patienceNs - (System.nanoTime() - startNs));
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            task.cancel(true);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Does work that grows with the cluster, and so waits for as long as the connection holds. */
    <T> T callAtLength(String what, Work<T> work) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        AtomicInteger starts = new AtomicInteger();
        Future<T> task = begin(zk -> {
            starts.incrementAndGet();
            return work.run(zk);
        });
        try {
            while (true) {
                try {
                    return await(what, task, PATIENCE_NS);
                } catch (Unreachable e) {
                    if (!isConnected() || starts.get() > MAX_STARTS) {
                        throw e;
                    }
                }
            }
        } finally {
            task.cancel(true);
        }
    }

    <T extends @Nullable Object> T await(String what, Future<T> task, long patienceNs) throws InterruptedException {
        try {
            return task.get(patienceNs, NANOSECONDS);
        } catch (TimeoutException e) {
            throw new Unreachable("cannot " + what + ": no server of " + place
                    + " answers; check tocl.directory, that most of its servers run, and that their TLS and"
                    + " maxClientCnxns admit this process");
        } catch (ExecutionException e) {
            throw switch (e.getCause()) {
                case ToclException refusal -> refusal;
                case KeeperException.NoAuthException _ ->
                    new ToclException("cannot " + what + ": " + place + " denies access; a cluster of this name"
                            + " may be there with another tocl.secret.file");
                case null, default ->
                    new ToclException(
                            "cannot " + what + " in " + place + " (" + OneLine.escape(String.valueOf(e.getMessage()))
                                    + ")",
                            e);
            };
        }
    }

    /** Ends the session, and does not wait for servers that are out of reach. */
    void close(long patienceNs) {
        closed = true;
        CompletableFuture.runAsync(curator::close, task -> Thread.ofVirtual().start(task))
                .completeOnTimeout(null, patienceNs, NANOSECONDS)
                .join();
    }

    private <T extends @Nullable Object> T persist(Work<T> work) throws Exception {
        while (!closed) {
            try {
                if (curator.blockUntilConnected((int) RETRY_MS, MILLISECONDS)) {
                    ZooKeeper zk = curator.getZookeeperClient().getZooKeeper();
                    // Curator's word lags behind its client's, and a client that is still connecting has no session id.
                    if (zk.getState().isConnected()) {
                        return work.run(zk);
                    }
                    Thread.sleep(RETRY_MS);
                }
            } catch (KeeperException e) {
                if (!PASSING.contains(e.code())) {
                    throw e;
                }
                Thread.sleep(RETRY_MS);
            } catch (IOException earlier) {
                // Curator hands the next caller its failure to make a client, even if it has made one since.
                Thread.sleep(RETRY_MS);
            }
        }
        throw new ToclException("this Tocl is closed; join again");
    }
}
