package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.spi.LongMap;
import io.tocl.spi.SpinLock;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one mailbox has sent that is not known to have arrived, and the losses that nobody has been told of. Any thread
 * may call; the shard's lock guards the state.
 */
final class Outbox {
    static final int MAX_OPEN_SENDS = 1 << 16;

    private final Inbox inbox;
    /** The one that was used last. Read without the lock. */
    private @Nullable Trail trail;
    /** All, once there is more than one. */
    private @Nullable LongMap<Trail> trails;

    private @Nullable Set<Send> open;
    private @Nullable ToclException loss;
    private int losses;
    /** Numbers the report that the current losses go into. */
    private int report = 1;

    Outbox(Inbox inbox) {
        this.inbox = inbox;
    }

    Address address() {
        return inbox.address;
    }

    Office office() {
        return inbox.shard.office;
    }

    Trail trailTo(long process) {
        Trail last = trail;
        return last != null && last.peer.process == process ? last : findTrail(process);
    }

    /** Tells whether there is nothing to flush or to report. */
    boolean isEmpty() {
        lock().lock();
        try {
            return trail == null && trails == null && open == null && loss == null;
        } finally {
            lock().unlock();
        }
    }

    List<Trail> trails() {
        lock().lock();
        try {
            if (trails != null) {
                return trails.values();
            }
            return trail == null ? List.of() : List.of(trail);
        } finally {
            lock().unlock();
        }
    }

    /** Forgets the trail to a lost peer. Returns false if another thread has done so. */
    boolean forget(Trail ended) {
        lock().lock();
        try {
            boolean known = trails != null && trails.remove(ended.peer.process) != null;
            if (ended.equals(trail)) {
                trail = null;
                return true;
            }
            return known;
        } finally {
            lock().unlock();
        }
    }

    /** Enters a send. Blocking ones are bounded by the number of threads, and others here. */
    void add(Send send) {
        lock().lock();
        try {
            open = open == null ? new LinkedHashSet<>() : open;
            if (!send.manner.blocking() && open.size() >= MAX_OPEN_SENDS) {
                throw tooManyOpen();
            }
            if (inbox.isClosed()) {
                throw Failures.closed(address());
            }
            open.add(send);
        } finally {
            lock().unlock();
        }
    }

    /** Refuses a send that is not to wait, if there are too many. Without the lock, so that it is only a guess. */
    void requireRoom() {
        Set<Send> sends = open;
        if (sends != null && sends.size() >= MAX_OPEN_SENDS) {
            throw tooManyOpen();
        }
    }

    /** Removes a send that has ended, and keeps its failure until it is seen or reported. */
    void remove(Send send, @Nullable ToclException failure) {
        lock().lock();
        try {
            if (open != null && open.remove(send) && open.isEmpty()) {
                open = null;
            }
            if (failure != null) {
                addLoss(failure);
                send.report = report;
            }
        } finally {
            lock().unlock();
        }
    }

    List<Send> openSends() {
        lock().lock();
        try {
            return open == null ? List.of() : List.copyOf(open);
        } finally {
            lock().unlock();
        }
    }

    void addLoss(ToclException failure) {
        lock().lock();
        try {
            loss = loss == null ? failure : loss;
            losses = Math.max(losses, losses + 1);
        } finally {
            lock().unlock();
        }
    }

    /** Notes that the user has seen a send's failure, so that no flush repeats it. */
    void seen(Send send) {
        lock().lock();
        try {
            if (send.report == report && --losses == 0) {
                loss = null;
            }
            send.report = 0;
        } finally {
            lock().unlock();
        }
    }

    /** Returns the losses as one failure, or null, and forgets them. */
    @Nullable
    ToclException takeLosses() {
        lock().lock();
        try {
            ToclException first = loss;
            if (first == null) {
                return null;
            }
            String text = first.getMessage() + (losses > 1 ? " (and " + (losses - 1) + " more losses)" : "");
            loss = null;
            losses = 0;
            report++;
            return first instanceof PeerLostException ? new PeerLostException(text) : new ToclException(text);
        } finally {
            lock().unlock();
        }
    }

    private Trail findTrail(long process) {
        Peer peer = inbox.shard.office.peers.get(process);
        lock().lock();
        try {
            Trail last = trail;
            if (trails == null && last != null) {
                trails = new LongMap<>();
                trails.put(last.peer.process, last);
            }
            Trail found = trails == null ? null : trails.get(process);
            if (found == null) {
                found = new Trail(peer);
                if (trails != null) {
                    prune(trails);
                    trails.put(process, found);
                }
            }
            trail = found;
            return found;
        } finally {
            lock().unlock();
        }
    }

    /** A server that never flushes would otherwise keep one for each client that it ever had. */
    private static void prune(LongMap<Trail> trails) {
        if (Integer.bitCount(trails.size()) == 1) {
            for (Trail old : trails.values()) {
                if (old.peer.isDoneWith(old)) {
                    trails.remove(old.peer.process);
                }
            }
        }
    }

    private ToclException tooManyOpen() {
        return new ToclException(
                "mailbox " + address() + " has " + MAX_OPEN_SENDS + " sends open; wait for some first");
    }

    private SpinLock lock() {
        return inbox.shard.lock;
    }
}
