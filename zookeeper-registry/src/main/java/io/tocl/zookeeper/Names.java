package io.tocl.zookeeper;

import static io.tocl.zookeeper.Session.EMPTY;
import static io.tocl.zookeeper.Session.commit;
import static io.tocl.zookeeper.Session.creation;
import static io.tocl.zookeeper.Session.deletion;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.registry.EntryFormat;
import io.tocl.spi.OneLine;
import java.util.List;
import java.util.Map;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/**
 * Claims and frees names. A binding goes only together with its claim, which is called after an address that is never
 * used again, so a late deletion cannot hit a successor. Any thread may call.
 */
final class Names {
    private static final int ATTEMPTS = 100;

    private final Nodes nodes;
    private final Processes processes;

    Names(Nodes nodes, Processes processes) {
        this.nodes = nodes;
        this.processes = processes;
    }

    /** Claims a name, also from an absent process. Returns who has it afterwards. */
    Address claim(ZooKeeper zk, String name, Address address, Map<String, String> attributes)
            throws KeeperException, InterruptedException {
        String path = nodes.binding(name);
        String claim = nodes.claim(name, address);
        byte[] binding = EntryFormat.ofBinding(new io.tocl.Entry(io.tocl.Entry.Kind.MAILBOX, name, address, null, attributes));
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (commit(zk, List.of(creation(path, binding), creation(claim, EMPTY)))) {
                return address;
            }
            Address holder = read(zk, name, null);
            if (holder == null) {
                Session.ensure(zk, Nodes.parent(path), Session.MEMBERS);
                commit(zk, List.of(creation(Nodes.parent(claim), EMPTY)));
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

    void release(ZooKeeper zk, String name, Address address) throws KeeperException, InterruptedException {
        commit(zk, List.of(deletion(nodes.claim(name, address)), deletion(nodes.binding(name))));
    }

    /** Returns the living holder, or null. The watcher is told of the next change to that answer. */
    @Nullable
    Address find(ZooKeeper zk, String name, Watcher watcher) throws KeeperException, InterruptedException {
        Session.catchUp(zk);
        Address holder = read(zk, name, watcher);
        while (holder == null && zk.exists(nodes.binding(name), watcher) != null) {
            holder = read(zk, name, watcher);
        }
        return holder != null && zk.exists(nodes.alive(holder.process()), watcher) != null ? holder : null;
    }

    private @Nullable Address read(ZooKeeper zk, String name, @Nullable Watcher watcher)
            throws KeeperException, InterruptedException {
        try {
            io.tocl.Entry holder = EntryFormat.toBinding(zk.getData(nodes.binding(name), watcher, null));
            if (holder == null) {
                throw new ToclException("the node " + nodes.binding(name) + " on ZooKeeper is damaged; delete it");
            }
            return holder.address();
        } catch (KeeperException.NoNodeException free) {
            return null;
        }
    }
}
