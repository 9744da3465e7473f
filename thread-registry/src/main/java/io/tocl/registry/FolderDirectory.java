package io.tocl.registry;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.ToclException;
import io.tocl.Watch;
import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * The directory as files in a folder that all processes see. Any thread may call. What changes this process's own
 * files holds the monitor, so that none appears after {@link #close}; reading does not.
 */
public final class FolderDirectory implements Directory {
    private static final int CACHED_PROCESSES = 4096;
    private static final long MIN_PAUSE_NS = 1_000_000;
    private static final long MAX_PAUSE_NS = 100_000_000;

    /** A lookup pauses for this fraction of the time that it has waited, so it is late by no more than that. */
    private static final int PAUSE_DIVISOR = 16;

    private final String clusterName;
    private final ClusterFolder cluster;
    private final NameFolders names;
    private final Cache<Long, ProcessEntry> processes = new Cache<>(CACHED_PROCESSES);
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Map<String, Entry> bound = new HashMap<>();
    private @Nullable LifeLock life;
    private @Nullable Watches watches;
    private long ownProcess;
    private volatile byte @Nullable [] secret;

    private FolderDirectory(Path root, String clusterName, byte @Nullable [] secret) {
        this.clusterName = clusterName;
        this.cluster = new ClusterFolder(root, clusterName);
        this.names = new NameFolders(cluster);
        this.secret = secret;
    }

    /**
     * Opens a view for a new process.
     *
     * @param folder holds any number of clusters, and is made if missing; null for a private folder of this user
     * @param secretFile null for a secret that is made on first use and kept with the cluster's entries
     * @throws ToclException if the cluster's name, the secret file or the folder is unfit
     */
    public static Directory open(@Nullable Path folder, String cluster, @Nullable Path secretFile) {
        Limits.checkName("cluster", cluster);
        byte[] secret = secretFile == null ? null : Secrets.read(secretFile);
        Path root = folder != null ? folder : DefaultFolder.in(Path.of(System.getProperty("java.io.tmpdir")));
        FolderDirectory directory = new FolderDirectory(root, cluster, secret);
        try {
            // Not left to register: the secret may be read, and a sweep run, before that.
            directory.cluster.checkOwnerByProbe();
        } catch (IOException e) {
            throw directory.cluster.failure("make a file", e);
        }
        return directory;
    }

    @Override
    public synchronized void register(ProcessEntry self) {
        checkOpen();
        if (life != null) {
            throw new IllegalStateException("this process is registered already");
        }
        Limits.checkEntry(self);
        Path draft = cluster.newDraft(self.process());
        LifeLock lock = null;
        try {
            lock = cluster.enter(self.process());
            cluster.checkOwner(cluster.lock(self.process()));
            Disk.write(draft, EntryFormat.ofProcess(self));
            Disk.rename(draft, cluster.entry(self.process()));
            ownProcess = self.process();
            life = lock;
        } catch (IOException e) {
            throw cluster.failure("register this process", e);
        } finally {
            if (life == null && lock != null) {
                cluster.discard(draft);
                lock.close();
            }
        }
    }

    @Override
    public @Nullable ProcessEntry process(long process) {
        if (isGone(process)) {
            processes.remove(process);
            return null;
        }
        ProcessEntry entry = processes.get(process);
        if (entry == null) {
            try {
                entry = EntryFormat.toProcess(Disk.read(cluster.entry(process), EntryFormat.MAX_BYTES));
            } catch (IOException startingOrLeaving) {
                return null;
            }
            if (entry == null || entry.process() != process) {
                return null;
            }
            processes.put(process, entry);
        }
        return entry;
    }

    @Override
    public boolean isGone(long process) {
        return !cluster.isAlive(process);
    }

    @Override
    public synchronized void bind(String name, Address address, Address parent, Map<String, String> attributes) {
        checkOpen();
        Limits.checkBinding(name, attributes);
        if (life == null || address.process() != ownProcess) {
            throw new IllegalStateException(address + " is not of the process that registered here");
        }
        Entry binding = new Entry(Entry.Kind.MAILBOX, name, address, parent, attributes);
        try {
            names.claim(binding);
        } catch (IOException e) {
            throw cluster.failure("store the name " + OneLine.quote(name), e);
        }
        bound.put(name, binding);
    }

    @Override
    public synchronized void setAttributes(String name, Address address, Map<String, String> attributes) {
        checkOpen();
        Limits.checkBinding(name, attributes);
        Entry old = bound.get(name);
        if (old == null || !old.address().equals(address)) {
            throw Refusals.notHeld(name, address);
        }
        Entry binding = new Entry(Entry.Kind.MAILBOX, name, address, old.parent(), attributes);
        try {
            names.rewrite(binding);
        } catch (IOException e) {
            throw cluster.failure("store the attributes of " + OneLine.quote(name), e);
        }
        bound.put(name, binding);
    }

    @Override
    public List<Entry> query(Query query) throws InterruptedException {
        checkOpen();
        FolderReader.throwIfInterrupted();
        try {
            return new FolderReader(cluster).query(query);
        } catch (IOException e) {
            throw cluster.failure("read the entries", e);
        }
    }

    @Override
    public Watch watch(Query query) throws InterruptedException {
        return watches().open(query);
    }

    @Override
    public synchronized void unbind(String name, Address address) {
        Entry binding = bound.get(name);
        if (binding != null && binding.address().equals(address)) {
            try {
                names.release(name, address);
            } catch (IOException e) {
                throw cluster.failure("remove the name " + OneLine.quote(name), e);
            }
            bound.remove(name);
        }
    }

    @Override
    public synchronized void unbindAll() {
        for (Entry binding : bound.values()) {
            try {
                names.release(binding.name(), binding.address());
            } catch (IOException e) {
                // The name counts as free once the lock is, and a later sweep removes its file.
            }
        }
        bound.clear();
    }

    @Override
    public @Nullable Address find(String name) {
        checkOpen();
        Limits.checkName("mailbox", name);
        return names.find(name);
    }

    // Polls, because change notification misses what other hosts write to a network file system.
    @Override
    public Address lookup(String name, Duration timeout) throws InterruptedException {
        long timeoutNs = Math.max(0, NANOSECONDS.convert(timeout));
        long startNs = System.nanoTime();
        while (true) {
            long waitedNs = System.nanoTime() - startNs;
            Address address = find(name);
            if (address != null) {
                return address;
            }
            if (waitedNs >= timeoutNs) {
                throw Refusals.notFound(name, clusterName, timeoutNs);
            }
            long pauseNs = Math.clamp(waitedNs / PAUSE_DIVISOR, MIN_PAUSE_NS, MAX_PAUSE_NS);
            if (closed.await(Math.min(pauseNs, timeoutNs - waitedNs), NANOSECONDS)) {
                throw Refusals.closed(clusterName);
            }
        }
    }

    @Override
    public void sweep() {
        if (!isClosed()) {
            Sweep.run(cluster);
        }
    }

    @Override
    public byte[] secret() {
        byte[] known = secret;
        return (known != null ? known : loadSecret()).clone();
    }

    @Override
    public synchronized void close() {
        if (isClosed()) {
            return;
        }
        closed.countDown();
        if (watches != null) {
            watches.close(Refusals.closed(clusterName));
        }
        unbindAll();
        if (life != null) {
            PrivateFiles.tryDelete(cluster.entry(ownProcess));
            life.close();
            Sweep.runIfDeserted(cluster);
        }
    }

    /** They are made on first use, so that a process without watches loads none of their classes. */
    private synchronized Watches watches() {
        checkOpen();
        if (watches == null) {
            Mirror mirror = new Mirror();
            watches = new Watches(mirror, new FolderFeed(cluster, mirror, FolderHints::of));
        }
        return watches;
    }

    private synchronized byte[] loadSecret() {
        checkOpen();
        try {
            byte[] loaded = Secrets.readOrMake(cluster, life != null ? ownProcess : Ids.newProcess());
            secret = loaded;
            return loaded;
        } catch (IOException e) {
            throw cluster.failure("keep the secret", e);
        }
    }

    private boolean isClosed() {
        return closed.getCount() == 0;
    }

    private void checkOpen() {
        if (isClosed()) {
            throw Refusals.closed(clusterName);
        }
    }
}
