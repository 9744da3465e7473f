package io.tocl.zookeeper;

import static io.tocl.zookeeper.Requests.ANY_VERSION;
import static io.tocl.zookeeper.Requests.EMPTY;
import static io.tocl.zookeeper.Requests.commit;
import static io.tocl.zookeeper.Requests.creation;
import static io.tocl.zookeeper.Requests.deletion;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.ToclException;
import io.tocl.registry.EntryFormat;
import io.tocl.spi.OneLine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/**
 * Claims and frees names. A binding goes only together with its claim, which is called after an address that is never
 * used again, so a late deletion cannot hit a successor. Any thread may call.
 */
final class Names {
    static final int PER_TRANSACTION = 256;

    /** Half of what a server takes in one request. */
    private static final int TRANSACTION_BYTES = 512 * 1024;

    private static final int ATTEMPTS = 100;

    private final Nodes nodes;
    private final Processes processes;

    Names(Nodes nodes, Processes processes) {
        this.nodes = nodes;
        this.processes = processes;
    }

    /** Claims a name, also from an absent process. Returns who has it afterwards. */
    Address claim(ZooKeeper zk, Entry binding) throws KeeperException, InterruptedException {
        String name = binding.name();
        String path = nodes.binding(name);
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (commit(zk, claiming(binding))) {
                return binding.address();
            }
            Address holder = read(zk, name, null);
            if (holder == null) {
                makeBuckets(zk, List.of(binding));
            } else if (zk.exists(nodes.alive(holder.process()), false) != null) {
                return holder;
            } else {
                processes.markAbsent(zk, holder.process());
                commit(
                        zk,
                        List.of(
                                processes.ifAbsent(holder.process()),
                                deletion(nodes.claim(name, holder)),
                                deletion(path)));
            }
        }
        throw new ToclException("the name " + OneLine.quote(name) + " can neither be claimed nor found taken; if nodes"
                + " were deleted by hand, delete " + path + " too");
    }

    /** Claims names in few transactions, and returns those that it got. One that is not free spoils its transaction. */
    List<Entry> claimFree(ZooKeeper zk, List<Entry> bindings) throws KeeperException, InterruptedException {
        List<Entry> claimed = new ArrayList<>();
        for (List<Entry> batch : batches(bindings)) {
            List<Op> steps = steps(batch, this::claiming);
            if (commit(zk, steps) || (makeBuckets(zk, batch) && commit(zk, steps))) {
                claimed.addAll(batch);
            }
        }
        return claimed;
    }

    /** Replaces a binding. Returns false if its address does not have the name. */
    boolean rewrite(ZooKeeper zk, Entry binding) throws KeeperException, InterruptedException {
        return commit(
                zk,
                List.of(
                        Op.check(nodes.claim(binding.name(), binding.address()), ANY_VERSION),
                        Op.setData(nodes.binding(binding.name()), EntryFormat.ofBinding(binding), ANY_VERSION)));
    }

    /** Frees those of some names that their addresses have. */
    void release(ZooKeeper zk, List<Entry> bindings) throws KeeperException, InterruptedException {
        for (List<Entry> batch : batches(bindings)) {
            if (!commit(zk, steps(batch, this::releasing)) && batch.size() > 1) {
                for (Entry binding : batch) {
                    commit(zk, releasing(binding));
                }
            }
        }
    }

    /** Returns the living holder, or null. The watcher is told of the next change to that answer. */
    @Nullable
    Address find(ZooKeeper zk, String name, Watcher watcher) throws KeeperException, InterruptedException {
        Requests.catchUp(zk);
        Address holder = read(zk, name, watcher);
        while (holder == null && zk.exists(nodes.binding(name), watcher) != null) {
            holder = read(zk, name, watcher);
        }
        return holder != null && zk.exists(nodes.alive(holder.process()), watcher) != null ? holder : null;
    }

    /** Returns the steps that claim a free name. */
    private List<Op> claiming(Entry binding) {
        return List.of(
                creation(nodes.binding(binding.name()), EntryFormat.ofBinding(binding)),
                creation(nodes.claim(binding.name(), binding.address()), EMPTY));
    }

    private List<Op> releasing(Entry binding) {
        return List.of(
                deletion(nodes.claim(binding.name(), binding.address())), deletion(nodes.binding(binding.name())));
    }

    /** Makes the nodes above some bindings and their claims. Returns false if none was missing. */
    private boolean makeBuckets(ZooKeeper zk, List<Entry> bindings) throws KeeperException, InterruptedException {
        Set<String> buckets = new HashSet<>();
        for (Entry binding : bindings) {
            buckets.add(Nodes.parent(nodes.binding(binding.name())));
            buckets.add(Nodes.parent(nodes.claim(binding.name(), binding.address())));
        }
        List<Op> steps = new ArrayList<>();
        Reads.data(zk, buckets, 0, (path, data) -> {
            if (data == null) {
                steps.add(creation(path, EMPTY));
            }
        });
        if (!steps.isEmpty() && !commit(zk, steps)) {
            // Another process has made one of them meanwhile.
            for (Op step : steps) {
                commit(zk, List.of(step));
            }
        }
        return !steps.isEmpty();
    }

    /** Cuts a list into parts that each fit a transaction. */
    private List<List<Entry>> batches(List<Entry> bindings) {
        List<List<Entry>> batches = new ArrayList<>();
        int bytes = 0;
        for (Entry binding : bindings) {
            int more = EntryFormat.ofBinding(binding).length + 2 * nodes.maxPathBytes();
            if (batches.isEmpty() || batches.getLast().size() == PER_TRANSACTION || bytes + more > TRANSACTION_BYTES) {
                batches.add(new ArrayList<>());
                bytes = 0;
            }
            batches.getLast().add(binding);
            bytes += more;
        }
        return batches;
    }

    private static List<Op> steps(List<Entry> batch, Function<Entry, List<Op>> each) {
        return batch.stream().map(each).flatMap(List::stream).toList();
    }

    private @Nullable Address read(ZooKeeper zk, String name, @Nullable Watcher watcher)
            throws KeeperException, InterruptedException {
        try {
            Entry holder = EntryFormat.toBinding(Requests.data(zk, nodes.binding(name), watcher));
            if (holder == null) {
                throw new ToclException("the node " + nodes.binding(name) + " on ZooKeeper is damaged; delete it");
            }
            return holder.address();
        } catch (KeeperException.NoNodeException free) {
            return null;
        }
    }
}
