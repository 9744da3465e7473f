package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.spi.SpinLock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who waits for the end of which mailbox, here and in other processes. A peer is asked once for each mailbox, and is
 * not told of a cancel, so that asking and cancelling in a loop sends nothing. Any thread may call; nothing else is
 * locked under this lock.
 */
final class Notices {
    static final int MAX_WATCHED = 1 << 22;

    private final SpinLock lock = new SpinLock();
    private final Office office;

    /** By process, and then by thread. */
    private final Map<Long, Map<Long, Set<Notice>>> watched = new HashMap<>();

    /** The peers that have asked, by thread of this process. Bounded by the open mailboxes and the peers. */
    private final Map<Long, Set<Peer>> askers = new HashMap<>();

    private int watchedCount;
    private boolean closed;

    Notices(Office office) {
        this.office = office;
    }

    Notice watch(Address address) {
        long process = address.process();
        long thread = address.thread();
        if (process == 0) {
            throw new ToclException("cannot wait for the end of " + address + "; name a mailbox or a process");
        }
        Peer peer = process == office.self.process() ? null : office.peers.get(process);
        Notice notice = new Notice(office.progress, cancelled -> forget(process, thread, cancelled));
        boolean first = add(process, thread, notice);
        // An end is visible before it is told here, so it is either seen now or told later.
        if (peer == null) {
            if (thread != 0 && office.mailboxes.find(thread) == null) {
                onEnded(process, thread);
            }
        } else if (peer.isLost()) {
            onLost(peer);
        } else if (first) {
            peer.send(new Control(Control.WATCH, thread, 0));
        }
        return notice;
    }

    /** A peer asks to be told of a mailbox's end. For thread 0, the end of the link tells it. */
    void onAsked(Peer peer, long thread) {
        if (thread == 0) {
            return;
        }
        lock.lock();
        try {
            askers.computeIfAbsent(thread, _ -> new HashSet<>()).add(peer);
        } finally {
            lock.unlock();
        }
        if (office.mailboxes.find(thread) == null) {
            onClosed(thread);
        }
    }

    /** A mailbox of this process has flushed, and can no longer be found. */
    void onClosed(long thread) {
        Set<Peer> peers;
        lock.lock();
        try {
            if (watchedCount == 0 && askers.isEmpty()) {
                return;
            }
            peers = askers.remove(thread);
        } finally {
            lock.unlock();
        }
        onEnded(office.self.process(), thread);
        if (peers != null) {
            peers.forEach(peer -> peer.send(new Control(Control.ENDED, thread, 0)));
        }
    }

    void onEnded(long process, long thread) {
        Set<Notice> due;
        lock.lock();
        try {
            Map<Long, Set<Notice>> threads = watched.get(process);
            due = threads == null ? null : threads.remove(thread);
            if (due == null) {
                return;
            }
            watchedCount--;
        } finally {
            lock.unlock();
        }
        give(due, null);
    }

    void onLost(Peer peer) {
        Map<Long, Set<Notice>> threads;
        lock.lock();
        try {
            askers.values().removeIf(peers -> peers.remove(peer) && peers.isEmpty());
            threads = watched.remove(peer.process);
            if (threads == null) {
                return;
            }
            watchedCount -= threads.size();
        } finally {
            lock.unlock();
        }
        threads.values().forEach(due -> give(due, null));
    }

    /** Fails all, before the links end: this process's leaving says nothing of the others. */
    void close() {
        List<Set<Notice>> all = new ArrayList<>();
        lock.lock();
        try {
            closed = true;
            for (Map<Long, Set<Notice>> threads : watched.values()) {
                all.addAll(threads.values());
            }
            watched.clear();
        } finally {
            lock.unlock();
        }
        if (!all.isEmpty()) {
            ToclException failure = Failures.processClosed();
            all.forEach(due -> give(due, failure));
        }
    }

    /** Returns whether the address is new here. */
    private boolean add(long process, long thread, Notice notice) {
        lock.lock();
        try {
            if (closed) {
                throw Failures.processClosed();
            }
            Map<Long, Set<Notice>> threads = watched.computeIfAbsent(process, _ -> new HashMap<>());
            boolean first = !threads.containsKey(thread);
            if (first && watchedCount == MAX_WATCHED) {
                throw new ToclException("this process has asked for the end of " + MAX_WATCHED
                        + " addresses that still live; wait for their processes instead");
            }
            watchedCount += first ? 1 : 0;
            threads.computeIfAbsent(thread, _ -> HashSet.newHashSet(1)).add(notice);
            return first;
        } finally {
            lock.unlock();
        }
    }

    private void forget(long process, long thread, Notice notice) {
        lock.lock();
        try {
            Set<Notice> open = watched.getOrDefault(process, Map.of()).get(thread);
            if (open != null) {
                open.remove(notice);
            }
        } finally {
            lock.unlock();
        }
    }

    private static void give(Set<Notice> notices, @Nullable ToclException failure) {
        notices.forEach(notice -> notice.give(failure));
    }
}
