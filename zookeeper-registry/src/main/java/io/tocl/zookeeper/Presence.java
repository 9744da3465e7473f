package io.tocl.zookeeper;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.os.Log;
import io.tocl.registry.Refusals;
import io.tocl.spi.OneLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;

/**
 * The steps that put this process and its {@link OwnNames} on the servers, also again after an interruption. Any thread
 * may call. The steps take turns, so that none undoes a later one. Whoever has the turn also does the work of those who
 * wait for it, in the same transaction.
 */
final class Presence {
    final long process;
    final OwnNames own = new OwnNames();
    private final byte[] entry;
    private final Nodes nodes;
    private final Processes processes;
    private final Names names;
    /** Fair, so that those whose work is done pass through before the next transaction starts. */
    private final ReentrantLock turn = new ReentrantLock(true);

    // The turn guards these.
    private long settledSession;
    private boolean left;

    Presence(long process, byte[] entry, Nodes nodes, Processes processes, Names names) {
        this.process = process;
        this.entry = entry;
        this.nodes = nodes;
        this.processes = processes;
        this.names = names;
    }

    /** Claims a name that is still wanted, and throws if it is taken. */
    void claim(ZooKeeper zk, Entry binding) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            settle(zk);
            if (left || !own.isUnclaimed(binding)) {
                return;
            }
            List<Entry> waiting = own.unclaimed(Names.PER_TRANSACTION);
            if (waiting.size() > 1) {
                names.claimFree(zk, waiting).forEach(own::markClaimed);
            }
            if (own.isUnclaimed(binding)) {
                Address holder = names.claim(zk, binding);
                if (!holder.equals(binding.address())) {
                    own.forget(binding);
                    throw Refusals.taken(binding.name(), holder);
                }
                own.markClaimed(binding);
            }
        } finally {
            turn.unlock();
        }
    }

    /** Stores the attributes that a name is to have now, and throws if the address has lost the name. */
    void rewrite(ZooKeeper zk, String name, Address address) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            settle(zk);
            Entry binding = own.get(name, address);
            if (binding == null || !names.rewrite(zk, binding)) {
                throw Refusals.notHeld(name, address);
            }
        } finally {
            turn.unlock();
        }
    }

    /** Frees what was dropped and undoes what failed. In a new session, it enters this process and its names again. */
    void settle(ZooKeeper zk) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            if (left) {
                return;
            }
            List<Entry> dropped = own.dropped();
            names.release(zk, dropped);
            dropped.forEach(own::markReleased);
            for (Entry binding : own.outdated()) {
                names.rewrite(zk, binding);
                own.markRewritten(binding);
            }
            if (settledSession != zk.getSessionId()) {
                processes.enter(zk, process, entry);
                reclaim(zk);
                settledSession = zk.getSessionId();
            }
        } finally {
            turn.unlock();
        }
    }

    void leave(ZooKeeper zk) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            left = true;
            processes.leave(zk, process);
        } finally {
            turn.unlock();
        }
    }

    /** Now that this process is back, nobody takes what it still has. */
    private void reclaim(ZooKeeper zk) throws KeeperException, InterruptedException {
        Map<String, Entry> byPath = new HashMap<>();
        own.claimed().forEach(binding -> byPath.put(nodes.binding(binding.name()), binding));
        Map<String, Entry> missing = new HashMap<>();
        Listing.readBindings(zk, byPath.keySet(), (path, stored) -> {
            Entry binding = byPath.get(path);
            if (binding != null && (stored == null || !stored.address().equals(binding.address()))) {
                missing.put(binding.name(), binding);
            }
        });
        names.claimFree(zk, new ArrayList<>(missing.values())).forEach(binding -> missing.remove(binding.name()));
        for (Entry binding : missing.values()) {
            Address holder = names.claim(zk, binding);
            if (!holder.equals(binding.address())) {
                Log.warn("the name " + OneLine.quote(binding.name()) + " went to " + holder
                        + " while this process was out of touch with ZooKeeper; its mailbox here keeps its address");
            }
        }
    }
}
