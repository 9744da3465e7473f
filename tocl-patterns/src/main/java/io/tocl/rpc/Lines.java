package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A client's {@link Line}s to its server, and what has become of that server. Any thread may call. */
final class Lines {
    /** The most calls that are open, with those that were given up and that the server has not yet ended. */
    static final int MAX_LINES = 1 << 16;

    /** With fewer calls open, a message for each is quicker than bundles. */
    static final int MIN_BUSY_CALLS = 16;

    final Address server;

    /** The server as messages name it. */
    final String label;

    /** How many calls the server was running when it last answered. Racy, since it is a hint. */
    int reportedLoad;

    private final Tocl tocl;
    private final Transfer<Void> notice;

    /** By the thread of its address. */
    private final Map<Long, Line> all = new ConcurrentHashMap<>();

    private final Alarm alarm = new Alarm(all.values());
    private final Trunk trunk;
    private final AtomicInteger count = new AtomicInteger();

    /** A stack, so that a lone caller keeps using the same line. Its nodes are never reused, which rules out ABA. */
    private final AtomicReference<@Nullable Idle> idle = new AtomicReference<>();

    private volatile boolean gone;
    private volatile boolean closed;
    private volatile boolean closesWhenIdle;

    private static final class Idle {
        final Line line;
        final @Nullable Idle next;
        final int depth;

        Idle(Line line, @Nullable Idle next) {
            this.line = line;
            this.next = next;
            depth = next == null ? 1 : next.depth + 1;
        }
    }

    private Lines(Tocl tocl, Address server, String label) {
        this.tocl = tocl;
        this.server = server;
        this.label = label;
        notice = tocl.whenGone(server);
        trunk = new Trunk(new Line(tocl.enroll(), server, alarm), all);
    }

    static Lines open(Tocl tocl, Address server, @Nullable String name) {
        if (server.thread() == 0) {
            throw new ToclException(server + " is not the address of a mailbox; use RpcServer.address()");
        }
        Lines lines =
                new Lines(tocl, server, name == null ? "server " + server : "server '" + Frames.oneLine(name) + "'");
        var _ = lines.notice.toCompletableFuture().thenRun(lines::onGone);
        return lines;
    }

    /** Returns a line that is the caller's until it is released or retired. */
    Line acquire() {
        Line line = pop();
        if (line == null) {
            checkUsable();
            line = create();
        }
        // The line is among all by now, so whoever sets one of these flags later will find it.
        if (gone || closed) {
            retire(line);
            checkUsable();
        }
        return line;
    }

    /** Takes back a line whose call the server has ended. */
    void release(Line line) {
        Idle top;
        do {
            top = idle.get();
        } while (!idle.compareAndSet(top, new Idle(line, top)));
        if (gone || closed || closesWhenIdle) {
            sweep();
        }
    }

    /** Ends a line that is of no more use. */
    Thread retire(Line line) {
        return line.retire(() -> {
            if (all.remove(line.mailbox.address().thread(), line)) {
                count.decrementAndGet();
            }
            if (closesWhenIdle) {
                sweep();
            }
        });
    }

    /** Returns the trunk if this thread's call should take it. A platform thread's must not wait for a carrier. */
    @Nullable
    Trunk trunkIfBusy() {
        return Thread.currentThread().isVirtual() && openCalls() >= MIN_BUSY_CALLS ? trunk : null;
    }

    int openCalls() {
        Idle top = idle.get();
        return Math.max(0, count.get() - (top == null ? 0 : top.depth));
    }

    boolean isUsable() {
        return !gone && !closed;
    }

    /** Throws if no call can be made any more. */
    void checkUsable() {
        if (closed) {
            throw new ToclException("this client of " + label + " is closed");
        }
        if (gone) {
            throw new PeerLostException(
                    label + (closesWhenIdle ? " has left or died" : " has closed or died; connect again"));
        }
    }

    /** Tells whether it was closed, or has no lines left and was to close then. */
    boolean isFinished() {
        return (closed || closesWhenIdle) && count.get() == 0;
    }

    /** Lets the open calls end, and gives up each line after its call. */
    void closeWhenIdle() {
        closesWhenIdle = true;
        sweep();
    }

    /** Cancels the open calls, and returns the threads that close the mailboxes. */
    List<Thread> close() {
        closed = true;
        List<Thread> closers = new ArrayList<>();
        all.values().forEach(line -> closers.add(retire(line)));
        closers.add(finish());
        return closers;
    }

    /** Waits for the threads of {@link #close}, and leaves an interrupt pending. */
    static void await(List<Thread> closers) {
        closers.forEach(closer -> Pauses.uninterruptibly(closer::join));
    }

    private void onGone() {
        gone = true;
        alarm.stop();
        all.values().forEach(Line::wake);
        trunk.onServerGone();
        sweep();
    }

    private void sweep() {
        for (Line line = pop(); line != null; line = pop()) {
            retire(line);
        }
        if (closesWhenIdle && count.get() == 0) {
            gone = true; // pairs with acquire: a line that was made meanwhile is seen here, or sees this
            if (count.get() == 0) {
                finish();
            }
        }
    }

    private Thread finish() {
        notice.cancel();
        alarm.stop();
        return trunk.close();
    }

    private @Nullable Line pop() {
        while (true) {
            Idle top = idle.get();
            if (top == null || idle.compareAndSet(top, top.next)) {
                return top == null ? null : top.line;
            }
        }
    }

    private Line create() {
        try {
            if (count.incrementAndGet() > MAX_LINES) {
                throw new CallRefusedException(
                        "this client has " + MAX_LINES + " calls open to " + label + "; wait for some first");
            }
            Line line = new Line(tocl.enroll(), server, alarm);
            all.put(line.mailbox.address().thread(), line);
            return line;
        } catch (ToclException e) {
            count.decrementAndGet();
            throw e;
        }
    }
}
