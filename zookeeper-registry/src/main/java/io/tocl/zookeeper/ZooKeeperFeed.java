package io.tocl.zookeeper;

import io.tocl.ToclException;
import io.tocl.registry.Feed;
import io.tocl.registry.Mirror;
import io.tocl.registry.ProcessEntry;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;

/**
 * Keeps a mirror of a cluster's nodes: it reads those that the servers report, and all after an interruption. While the
 * servers are out of reach, the mirror stays as it is. Any thread may call.
 */
final class ZooKeeperFeed implements Feed {
    private final Session session;
    private final Listing listing;
    private final Mirror mirror;
    private final Consumer<ToclException> onFailure;
    private final Subtree processes;
    private final Subtree names;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    /** Held from reading a node until the mirror has it, so that an old state never replaces a newer one. */
    private final ReentrantLock turn = new ReentrantLock();

    private volatile Scope scope = Scope.NOTHING;

    /** {@code onFailure} is told if the servers refuse to be read, so that the mirror falls behind. */
    ZooKeeperFeed(Session session, Nodes nodes, Mirror mirror, Consumer<ToclException> onFailure) {
        this.session = session;
        this.listing = new Listing(nodes);
        this.mirror = mirror;
        this.onFailure = onFailure;
        processes = new Subtree(nodes.processes, this::schedule);
        names = new Subtree(nodes.names, this::schedule);
    }

    @Override
    public void follow(Scope wanted) {
        scope = wanted;
        schedule();
    }

    @Override
    public void catchUp() throws InterruptedException {
        session.callAtLength("start a watch", zk -> {
            Reads.awaitEvents(zk);
            refresh(zk);
            return true;
        });
    }

    /** Has the mirror brought up to date as soon as the servers answer. */
    void schedule() {
        if (!scheduled.getAndSet(true)) {
            session.post("keep a watch up to date", this::refresh, onFailure);
        }
    }

    private void refresh(ZooKeeper zk) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            scheduled.set(false);
            Scope wanted = scope;
            if (wanted == Scope.NOTHING) {
                mirror.retainProcesses(Set.of());
                processes.unwatch(zk);
            } else {
                readProcesses(zk);
            }
            if (wanted == Scope.NAMES) {
                readNames(zk);
            } else {
                mirror.retainBindings(Set.of());
                names.unwatch(zk);
            }
        } catch (KeeperException | InterruptedException | RuntimeException e) {
            processes.invalidate();
            names.invalidate();
            throw e;
        } finally {
            turn.unlock();
        }
    }

    private void readProcesses(ZooKeeper zk) throws KeeperException, InterruptedException {
        Set<String> changed = processes.takeChanges(zk);
        Set<Long> inDoubt = changed == null ? listing.processes(zk) : listing.processesOf(changed);
        if (changed == null) {
            mirror.retainProcesses(inDoubt);
        }
        Set<Long> living = listing.living(zk, inDoubt);
        inDoubt.stream().filter(id -> !living.contains(id)).forEach(id -> mirror.setProcess(id, null));
        living.removeIf(mirror::hasProcess);
        for (ProcessEntry entry : listing.entries(zk, living)) {
            mirror.setProcess(entry.process(), entry);
        }
    }

    private void readNames(ZooKeeper zk) throws KeeperException, InterruptedException {
        Set<String> paths = names.takeChanges(zk);
        if (paths == null) {
            paths = new HashSet<>(listing.bindings(zk));
            mirror.retainBindings(paths);
        }
        Listing.readBindings(zk, paths, mirror::setBinding);
    }
}
