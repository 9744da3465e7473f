package io.tocl.zookeeper;

import io.tocl.Address;
import io.tocl.os.Log;
import io.tocl.registry.Refusals;
import io.tocl.spi.OneLine;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;

/**
 * What this process should have on the servers, and the steps that make it so again after an interruption. Any thread
 * may call. The steps take turns, so that none undoes a later one.
 */
final class Presence {
    private record Binding(Address address, Map<String, String> attributes) {}

    final long process;
    private final byte[] entry;
    private final Processes processes;
    private final Names names;
    private final ReentrantLock turn = new ReentrantLock();
    private final Map<String, Binding> bound = new ConcurrentHashMap<>();
    /** Names that are given up here, but may still be on the servers. */
    private final Map<Address, String> dropped = new ConcurrentHashMap<>();

    // The turn guards these.
    private long settledSession;
    private boolean left;

    Presence(long process, byte[] entry, Processes processes, Names names) {
        this.process = process;
        this.entry = entry;
        this.processes = processes;
        this.names = names;
    }

    /** Notes a name that {@link #claim} is to get. Throws if a mailbox of this process has it. */
    void want(String name, Address address, Map<String, String> attributes) {
        Binding other = bound.putIfAbsent(name, new Binding(address, Map.copyOf(attributes)));
        if (other != null) {
            throw Refusals.taken(name, other.address);
        }
    }

    /** Notes a name that {@link #settle} is to free. Returns false if the address does not have it. */
    boolean drop(String name, Address address) {
        Binding binding = bound.get(name);
        if (binding == null || !binding.address.equals(address)) {
            return false;
        }
        dropped.put(address, name);
        return bound.remove(name, binding);
    }

    /** Claims a name that is still wanted, and throws if it is taken. */
    void claim(ZooKeeper zk, String name, Address address) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            settle(zk);
            Binding binding = bound.get(name);
            if (binding != null && binding.address.equals(address) && !left) {
                Address holder = names.claim(zk, name, address, binding.attributes);
                if (!holder.equals(address)) {
                    bound.remove(name, binding);
                    throw Refusals.taken(name, holder);
                }
            }
        } finally {
            turn.unlock();
        }
    }

    /** Frees what was dropped. In a new session, it also enters this process and its names again. */
    void settle(ZooKeeper zk) throws KeeperException, InterruptedException {
        turn.lockInterruptibly();
        try {
            if (left) {
                return;
            }
            for (Map.Entry<Address, String> name : new HashMap<>(dropped).entrySet()) {
                names.release(zk, name.getValue(), name.getKey());
                dropped.remove(name.getKey());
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

    private void reclaim(ZooKeeper zk) throws KeeperException, InterruptedException {
        for (Map.Entry<String, Binding> name : new HashMap<>(bound).entrySet()) {
            Binding binding = name.getValue();
            Address holder = names.claim(zk, name.getKey(), binding.address, binding.attributes);
            if (!holder.equals(binding.address)) {
                Log.warn("the name " + OneLine.quote(name.getKey()) + " went to " + holder
                        + " while this process was out of touch with ZooKeeper; its mailbox here keeps its address");
            }
        }
    }
}
