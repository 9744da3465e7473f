package io.tocl.zookeeper;

import static io.tocl.zookeeper.Session.PATIENCE_NS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Watch;
import io.tocl.registry.Cache;
import io.tocl.registry.Directory;
import io.tocl.registry.EntryFormat;
import io.tocl.registry.Limits;
import io.tocl.registry.Mirror;
import io.tocl.registry.ProcessEntry;
import io.tocl.registry.Refusals;
import io.tocl.registry.Watches;
import io.tocl.registry.ZooKeeperPlace;
import io.tocl.spi.OneLine;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/** The directory as nodes on ZooKeeper. Any thread may call. */
final class ZooKeeperDirectory implements Directory {
    /** How long the polling thread waits for the servers. It holds up all traffic meanwhile. */
    private static final long BRIEF_NS = 100_000_000;
    /** The same for a lookup, however short its timeout. */
    private static final long LOOK_NS = 2_000_000_000;

    private static final int REMEMBERED_GONE = 4096;

    private final String clusterName;
    private final byte[] secret;
    private final Session session;
    private final Nodes nodes;
    private final Processes processes;
    private final Names names;
    private final NameCache cache;
    private final ZooKeeperFeed feed;
    private final Watches watches;
    private final Cache<Long, Boolean> gone = new Cache<>(REMEMBERED_GONE);
    private final Set<Long> beingChecked = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean settling = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Presence presence;

    private ZooKeeperDirectory(Session session, Nodes nodes, String clusterName, byte[] secret, Duration silence) {
        this.session = session;
        this.nodes = nodes;
        this.clusterName = clusterName;
        this.secret = secret;
        processes = new Processes(nodes, silence.toMillis());
        names = new Names(nodes, processes);
        cache = new NameCache(nodes, session::unwatch);
        Mirror mirror = new Mirror();
        feed = new ZooKeeperFeed(session, nodes, mirror, this::failWatches);
        watches = new Watches(mirror, feed);
    }

    static Directory open(ZooKeeperPlace place, String cluster, byte[] secret, Duration silence) {
        Limits.checkName("cluster", cluster);
        Session session = new Session(place, secret, silence);
        Nodes nodes = new Nodes(place.root(), cluster);
        ZooKeeperDirectory directory = new ZooKeeperDirectory(session, nodes, cluster, secret, silence);
        try {
            session.start(directory::onReconnected);
            session.call("join cluster " + OneLine.quote(cluster), PATIENCE_NS, zk -> {
                Requests.ensureCluster(zk, nodes);
                // Older servers tell anybody whether a node exists, so only a read proves the secret.
                return Requests.data(zk, nodes.cluster, null);
            });
            return directory;
        } catch (RuntimeException e) {
            directory.close();
            throw e;
        }
    }

    @Override
    public synchronized void register(ProcessEntry self) {
        checkOpen();
        if (presence != null) {
            throw new IllegalStateException("this process is registered already");
        }
        Limits.checkEntry(self);
        Presence own = new Presence(self.process(), EntryFormat.ofProcess(self), nodes, processes, names);
        presence = own;
        session.run("register this process", PATIENCE_NS, own::settle);
    }

    @Override
    public @Nullable ProcessEntry process(long process) {
        return session.call("find process " + Long.toHexString(process), PATIENCE_NS, zk -> read(zk, process));
    }

    @Override
    public @Nullable ProcessEntry processAtHand(long process) {
        try {
            return session.isConnected() ? session.call("find a process", BRIEF_NS, zk -> read(zk, process)) : null;
        } catch (ToclException unreachable) {
            return null;
        }
    }

    @Override
    public boolean isGone(long process) {
        if (gone.get(process) != null) {
            return true;
        }
        if (beingChecked.add(process)) {
            session.post(
                    "check on a process",
                    zk -> {
                        read(zk, process);
                        beingChecked.remove(process);
                    },
                    _ -> beingChecked.remove(process));
        }
        return false;
    }

    @Override
    public void bind(String name, Address address, Address parent, Map<String, String> attributes) {
        checkOpen();
        Limits.checkBinding(name, attributes);
        Presence self = presence;
        if (self == null || address.process() != self.process) {
            throw new IllegalStateException(address + " is not of the process that registered here");
        }
        Entry binding = new Entry(Entry.Kind.MAILBOX, name, address, parent, attributes);
        self.own.want(binding);
        try {
            session.run("store the name " + OneLine.quote(name), PATIENCE_NS, zk -> self.claim(zk, binding));
        } catch (ToclException e) {
            if (self.own.drop(name, address)) {
                settleLater();
            }
            throw e;
        } finally {
            cache.forget(name);
        }
    }

    @Override
    public void setAttributes(String name, Address address, Map<String, String> attributes) {
        checkOpen();
        Limits.checkBinding(name, attributes);
        Presence self = presence;
        if (self == null) {
            throw Refusals.notHeld(name, address);
        }
        Entry old = self.own.change(name, address, attributes);
        try {
            session.run(
                    "store the attributes of " + OneLine.quote(name),
                    PATIENCE_NS,
                    zk -> self.rewrite(zk, name, address));
        } catch (ToclException e) {
            self.own.restore(old);
            settleLater();
            throw e;
        }
    }

    @Override
    public List<Entry> query(Query query) throws InterruptedException {
        checkOpen();
        Presence self = presence;
        return session.callAtLength("query the directory", zk -> {
            if (self != null) {
                self.settle(zk);
            }
            return new Listing(nodes).query(zk, query);
        });
    }

    @Override
    public Watch watch(Query query) throws InterruptedException {
        checkOpen();
        return watches.open(query);
    }

    @Override
    public void unbind(String name, Address address) {
        Presence self = presence;
        if (!closed.get() && self != null && self.own.drop(name, address)) {
            try {
                release("remove the name " + OneLine.quote(name), self);
            } finally {
                cache.forget(name);
            }
        }
    }

    @Override
    public void unbindAll() {
        Presence self = presence;
        if (!closed.get() && self != null) {
            self.own.dropAll();
            try {
                release("remove this process's names", self);
            } catch (ToclException e) {
                // They go with the process.
            }
            cache.clear();
        }
    }

    @Override
    public @Nullable Address find(String name) {
        Address known = cached(name);
        if (known != null) {
            return known;
        }
        try (NameCache.Question question = cache.ask(name)) {
            return question.answer(session.call(lookingUp(name), PATIENCE_NS, zk -> names.find(zk, name, cache)));
        }
    }

    @Override
    public Address lookup(String name, Duration timeout) throws InterruptedException {
        long timeoutNs = Math.max(0, NANOSECONDS.convert(timeout));
        long startNs = System.nanoTime();
        Address address = cached(name);
        while (address == null) {
            try (NameCache.Question question = cache.ask(name)) {
                checkOpen(); // after the question, which a later close overtakes
                address = question.answer(look(name, timeoutNs - (System.nanoTime() - startNs)));
                long leftNs = timeoutNs - (System.nanoTime() - startNs);
                if (address == null && (leftNs <= 0 || !question.awaitChange(leftNs))) {
                    throw Refusals.notFound(name, clusterName, timeoutNs);
                }
            }
        }
        return address;
    }

    @Override
    public void sweep() {
        session.post("remove what dead processes left", processes::sweep);
    }

    @Override
    public byte[] secret() {
        return secret.clone();
    }

    @Override
    public synchronized void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        cache.clear();
        watches.close(Refusals.closed(clusterName));
        Presence own = presence;
        try {
            if (own != null && session.isConnected()) {
                session.run("leave", PATIENCE_NS, own::leave);
            }
        } catch (ToclException e) {
            // Its names count as free once the session has ended, and a sweep removes them.
        } finally {
            session.close(LOOK_NS);
        }
    }

    private @Nullable Address cached(String name) {
        checkOpen();
        Limits.checkName("mailbox", name);
        return cache.get(name);
    }

    private @Nullable Address look(String name, long leftNs) throws InterruptedException {
        Future<@Nullable Address> answer = session.begin(zk -> names.find(zk, name, cache));
        try {
            return session.await(lookingUp(name), answer, Math.max(leftNs, LOOK_NS));
        } catch (Session.Unreachable e) {
            throw new ToclTimeoutException(String.valueOf(e.getMessage()));
        } finally {
            answer.cancel(true);
        }
    }

    private @Nullable ProcessEntry read(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        byte[] bytes = processes.read(zk, process);
        if (bytes == null) {
            gone.put(process, true);
            return null;
        }
        gone.remove(process);
        return EntryFormat.toProcess(bytes);
    }

    private void onReconnected() {
        cache.clear();
        settleLater();
        feed.schedule();
    }

    private void failWatches(ToclException reason) {
        watches.fail(reason);
    }

    /** Frees the dropped names now, or else when the servers are back. */
    private void release(String what, Presence self) {
        try {
            session.run(what, session.isConnected() ? PATIENCE_NS : 0, self::settle);
        } catch (Session.Unreachable e) {
            settleLater();
        }
    }

    private void settleLater() {
        Presence own = presence;
        if (own != null && !settling.getAndSet(true)) {
            session.post("restore this process's names", zk -> {
                settling.set(false);
                own.settle(zk);
            });
        }
    }

    private void checkOpen() {
        if (closed.get()) {
            throw Refusals.closed(clusterName);
        }
    }

    private static String lookingUp(String name) {
        return "look up " + OneLine.quote(name);
    }
}
