package io.tocl.zookeeper;

import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.registry.Entries;
import io.tocl.registry.EntryFormat;
import io.tocl.registry.ProcessEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/** Reads a cluster's nodes for queries and watches. What is missing or damaged is left out. Any thread may call. */
final class Listing {
    private final Nodes nodes;

    Listing(Nodes nodes) {
        this.nodes = nodes;
    }

    List<Entry> query(ZooKeeper zk, Query query) throws KeeperException, InterruptedException {
        Requests.catchUp(zk);
        if (query.kind() != Entry.Kind.MAILBOX) {
            return Entries.select(query, entries(zk, living(zk, processes(zk))));
        }
        List<Entry> found = new ArrayList<>();
        readBindings(zk, bindings(zk), (_, binding) -> {
            if (binding != null && query.matches(binding)) {
                found.add(binding);
            }
        });
        Set<Long> living = living(
                zk, found.stream().map(entry -> entry.address().process()).collect(Collectors.toSet()));
        found.removeIf(entry -> !living.contains(entry.address().process()));
        return Entries.sorted(found);
    }

    /** Returns the processes that have an entry, the absent ones too. */
    Set<Long> processes(ZooKeeper zk) throws KeeperException, InterruptedException {
        return processesOf(Reads.children(zk, List.of(nodes.processes)));
    }

    /** Returns the processes that some paths belong to. */
    Set<Long> processesOf(Collection<String> paths) {
        return paths.stream().filter(nodes::isOfProcess).map(nodes::processOf).collect(Collectors.toSet());
    }

    /** Returns those of some processes that have a session. */
    Set<Long> living(ZooKeeper zk, Set<Long> processes) throws KeeperException, InterruptedException {
        Set<Long> living = new HashSet<>();
        Reads.data(zk, processes.stream().map(nodes::alive).toList(), 0, (path, sign) -> {
            if (sign != null) {
                living.add(nodes.processOf(path));
            }
        });
        return living;
    }

    Collection<ProcessEntry> entries(ZooKeeper zk, Set<Long> processes) throws KeeperException, InterruptedException {
        Map<Long, ProcessEntry> entries = new HashMap<>();
        Reads.data(zk, processes.stream().map(nodes::entry).toList(), EntryFormat.MAX_BYTES, (path, bytes) -> {
            ProcessEntry entry = bytes == null ? null : EntryFormat.toProcess(bytes);
            if (entry != null && entry.process() == nodes.processOf(path)) {
                entries.put(entry.process(), entry);
            }
        });
        return entries.values();
    }

    /** Returns the paths of all bindings. */
    List<String> bindings(ZooKeeper zk) throws KeeperException, InterruptedException {
        return Reads.children(zk, Reads.children(zk, List.of(nodes.names)));
    }

    /** Passes on each path with its binding, whether or not the holder lives, or with null. */
    static void readBindings(ZooKeeper zk, Collection<String> paths, BiConsumer<String, @Nullable Entry> taker)
            throws KeeperException, InterruptedException {
        Reads.data(
                zk,
                paths,
                EntryFormat.MAX_BINDING_BYTES,
                (path, bytes) -> taker.accept(path, bytes == null ? null : EntryFormat.toBinding(bytes)));
    }
}
