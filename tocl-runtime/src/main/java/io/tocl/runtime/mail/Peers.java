package io.tocl.runtime.mail;

import io.tocl.ToclException;
import io.tocl.registry.Directory;
import io.tocl.registry.ProcessEntry;
import io.tocl.spi.Link;
import io.tocl.spi.LongMap;
import io.tocl.spi.Members;
import io.tocl.spi.Transport;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The processes that this one has dealt with. Only the first contact asks the directory. A lost one stays at least until
 * it has left the directory, so that it is never taken for alive again. Any thread may call.
 */
final class Peers implements Members {
    private static final int MIN_KEPT = 1024;

    private final Office office;
    private final Directory directory;
    private final Function<ProcessEntry, Transport> paths;
    /** Replaced as a whole, under the monitor. */
    private volatile LongMap<Peer> byProcess = new LongMap<>();

    private boolean closed;
    private int pruneAtSize = MIN_KEPT;
    private long pruned;

    Peers(Office office, Directory directory, Function<ProcessEntry, Transport> paths) {
        this.office = office;
        this.directory = directory;
        this.paths = paths;
    }

    Peer get(long process) {
        Peer peer = byProcess.get(process);
        return peer != null ? peer : contact(process, directory.process(process));
    }

    List<Peer> all() {
        return byProcess.values();
    }

    /** Adds how many are open, and how many were lost. */
    synchronized void count(Map<String, Long> counters) {
        List<Peer> all = all();
        long lost = 0;
        for (Peer peer : all) {
            lost += peer.isLost() ? 1 : 0;
        }
        counters.put("peers.open", all.size() - lost);
        counters.put("peers.lost", lost + pruned);
    }

    /** Makes no more, and returns all. */
    synchronized List<Peer> close() {
        closed = true;
        return all();
    }

    @Override
    public synchronized @Nullable Link admit(long host, long process, Transport caller) {
        Peer peer = byProcess.get(process);
        if (peer == null && !closed && process != 0 && process != office.self.process()) {
            ProcessEntry entry = directory.processAtHand(process);
            peer = new Peer(office, process);
            peer.open(host, caller, entry == null ? Map.of() : entry.contact());
            add(peer);
        }
        return peer == null ? null : peer.link();
    }

    @Override
    public boolean isGone(long process) {
        return directory.isGone(process);
    }

    /** The entry was read outside the monitor, which the polling thread needs. */
    private synchronized Peer contact(long process, @Nullable ProcessEntry entry) {
        Peer peer = byProcess.get(process);
        if (peer != null) {
            return peer;
        }
        if (closed) {
            throw Failures.processClosed();
        }
        peer = new Peer(office, process);
        if (entry != null) {
            peer.open(entry.host(), paths.apply(entry), entry.contact());
        } else if (directory.isGone(process)) {
            peer.bury("has left or died, or never was in this cluster");
        } else {
            throw new ToclException(
                    "the entry of process " + Long.toHexString(process)
                            + " in tocl.directory cannot be read; it may be in another cluster, or run another version of ToCL");
        }
        add(peer);
        return peer;
    }

    private void add(Peer peer) {
        LongMap<Peer> next = byProcess.copy();
        if (next.size() >= pruneAtSize) {
            prune(next);
        }
        next.put(peer.process, peer);
        byProcess = next;
    }

    /** Short-lived callers, such as a monitor's, would otherwise fill a long-lived process. */
    private void prune(LongMap<Peer> peers) {
        int before = peers.size();
        for (Peer peer : peers.values()) {
            if (peer.isLost() && directory.isGone(peer.process)) {
                peers.remove(peer.process);
            }
        }
        pruned += before - peers.size();
        pruneAtSize = Math.max(MIN_KEPT, 2 * peers.size());
    }
}
