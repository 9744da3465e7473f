package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Change;
import io.tocl.Entry;
import io.tocl.PeerLostException;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Watch;
import io.tocl.patterns.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The servers that match a query now. A virtual thread of its own follows the directory. Any thread may call. */
final class Roster {
    final Query query;

    private final Tocl tocl;
    private final Watch watch;

    /** Replaced as a whole, under the monitor. */
    private volatile List<Member> members = List.of();

    // Guarded by the monitor.
    private final Map<Address, Member> byAddress = new HashMap<>();
    /** The lines to servers that have left, until their last calls have ended. */
    private final List<Lines> leaving = new ArrayList<>();

    private volatile @Nullable ToclException end;

    /** A server. Nothing connects to it before the first call. */
    final class Member {
        /** For so long, a server's word on its load counts. After that it is tried again. */
        private static final long REPORT_LIFE_NS = 500_000_000;

        private volatile Entry entry;
        private volatile @Nullable Lines lines;

        // Racy, since they are hints.
        private int othersCalls;
        private long reportedNs;

        private Member(Entry entry) {
            this.entry = entry;
        }

        Entry entry() {
            return entry;
        }

        Lines lines() {
            Lines open = lines;
            return open != null ? open : connect(this);
        }

        boolean isUsable() {
            Lines open = lines;
            return open == null || open.isUsable();
        }

        /** Guesses how many calls it is running: this process's own, and lately those of others. */
        int load(long nowNs) {
            Lines open = lines;
            return open == null ? 0 : open.openCalls() + (nowNs - reportedNs < REPORT_LIFE_NS ? othersCalls : 0);
        }

        /** Notes what the server has just said of its load. */
        void onAnswer() {
            Lines open = lines;
            if (open != null) {
                othersCalls = Math.max(0, open.reportedLoad - open.openCalls());
                reportedNs = System.nanoTime();
            }
        }
    }

    private Roster(Tocl tocl, Query query, Watch watch) {
        this.tocl = tocl;
        this.query = query;
        this.watch = watch;
    }

    static Roster open(Tocl tocl, Query query) throws InterruptedException {
        Roster roster = new Roster(tocl, query, tocl.watch(query));
        try {
            roster.apply(roster.watch.poll(Duration.ZERO));
        } catch (InterruptedException | RuntimeException e) {
            roster.watch.close();
            throw e;
        }
        Thread.ofVirtual().name("tocl-rpc-roster").start(roster::follow);
        return roster;
    }

    /** Returns them sorted by name, in a list that is replaced at each change. */
    List<Member> members() {
        checkOpen();
        return members;
    }

    /** Waits until {@code seen} is out of date. Returns false if the time runs out first. */
    @SuppressWarnings("ReferenceEquality") // each change makes a new list
    synchronized boolean awaitChange(List<Member> seen, Deadline deadline) throws InterruptedException {
        while (members() == seen) {
            if (deadline.leftNs() == 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, deadline.leftNs());
        }
        return true;
    }

    void close() {
        stop(new ToclException("this service of " + query + " is closed"));
        watch.close();
        List<Thread> closers = new ArrayList<>();
        synchronized (this) {
            byAddress.values().forEach(this::dismiss);
            leaving.forEach(lines -> closers.addAll(lines.close()));
        }
        Lines.await(closers);
    }

    private void follow() {
        try {
            while (true) {
                apply(watch.take());
            }
        } catch (ToclException | InterruptedException e) {
            stop(new ToclException("this service of " + query + " has ended: " + e.getMessage(), e));
        }
    }

    /** Applies a change and all that wait behind it. */
    private void apply(@Nullable Change first) throws InterruptedException {
        List<Change> changes = new ArrayList<>();
        for (Change next = first; next != null; next = watch.poll(Duration.ZERO)) {
            changes.add(next);
        }
        synchronized (this) {
            leaving.removeIf(Lines::isFinished);
            for (Change change : changes) {
                Entry entry = change.entry();
                if (change.kind() == Change.Kind.LEFT) {
                    dismiss(byAddress.remove(entry.address()));
                } else {
                    byAddress.computeIfAbsent(entry.address(), _ -> new Member(entry)).entry = entry;
                }
            }
            List<Member> sorted = new ArrayList<>(byAddress.values());
            sorted.sort(Comparator.comparing(member -> member.entry.name()));
            members = sorted;
            notifyAll();
        }
    }

    private void dismiss(@Nullable Member member) {
        Lines lines = member == null ? null : member.lines;
        if (lines != null) {
            lines.closeWhenIdle();
            leaving.add(lines);
        }
    }

    private synchronized Lines connect(Member member) {
        checkOpen();
        Lines lines = member.lines;
        if (lines == null) {
            if (!member.equals(byAddress.get(member.entry.address()))) {
                throw new PeerLostException("server '" + Frames.oneLine(member.entry.name()) + "' has left");
            }
            lines = Lines.open(tocl, member.entry.address(), member.entry.name());
            member.lines = lines;
        }
        return lines;
    }

    private synchronized void stop(ToclException why) {
        if (end == null) {
            end = why;
        }
        notifyAll();
    }

    private void checkOpen() {
        ToclException why = end;
        if (why != null) {
            throw new ToclException(String.valueOf(why.getMessage()), why.getCause());
        }
    }
}
