package io.tocl.rpc;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Carries the short calls of a busy client in {@link Bundle}s, and hands each answer to its line. A frame waits until
 * the virtual threads that are ready to run have had their turn, since they are likely to add theirs. Any thread may
 * call.
 */
final class Trunk {
    /** So many leave without waiting for more, so that the server works while the client does. */
    private static final int FULL = 64;

    /** Callers that compute between their calls must not hold up each other's. */
    private static final long MAX_WAIT_NS = 200_000;

    private final Line own;
    private final Map<Long, Line> lines;
    private final Bundle bundle = new Bundle();

    /** Keeps a cancel behind its call. A monitor would wake its waiters through one more thread. */
    private final ReentrantLock sending = new ReentrantLock();

    /** Counts frames since a flush began. Whoever counts the first has another flush follow. */
    private final AtomicInteger waiting = new AtomicInteger();

    private final AtomicBoolean started = new AtomicBoolean();
    private volatile long firstNs;
    private volatile boolean ended;

    /** Makes one on a line that is in no other use, for lines by the threads of their addresses. */
    Trunk(Line own, Map<Long, Line> lines) {
        this.own = own;
        this.lines = lines;
    }

    /** Sends a frame soon, and never waits. */
    void add(long line, int tag, byte[] payload, long nowNs) {
        bundle.add(line, tag, payload);
        int count = waiting.incrementAndGet();
        if (count == 1) {
            firstNs = nowNs;
            if (!started.get() && !started.getAndSet(true)) {
                Thread.ofVirtual().name("tocl-rpc-trunk").start(this::run);
            }
            Thread.startVirtualThread(this::flush);
        } else if ((count >= FULL || nowNs - firstNs > MAX_WAIT_NS) && sending.tryLock()) {
            try {
                send();
            } finally {
                sending.unlock();
            }
        }
    }

    /** Tells whether no more answers will come this way. The lines' own mailboxes then tell why. */
    boolean hasEnded() {
        return ended;
    }

    /** Ends it, once all that the server has sent is handed over. */
    void onServerGone() {
        own.wake();
    }

    /** Sends what waits, and returns the thread that closes its mailbox. */
    Thread close() {
        flush();
        return own.retire(() -> {});
    }

    private void flush() {
        sending.lock();
        try {
            send();
        } finally {
            sending.unlock();
        }
    }

    private void send() {
        waiting.set(0);
        bundle.flush(frames -> own.signal(Frames.BUNDLE, frames));
    }

    private void run() {
        try {
            while (receive()) {
                // Each step is a call of its own, so that it is compiled as a whole.
            }
        } catch (ToclException | IllegalStateException | InterruptedException _) {
            // The client is closed, or its Tocl is.
        } finally {
            ended = true;
            lines.values().forEach(Line::nudge);
            close();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // the callers that were woken come before a receive that spins
    private boolean receive() throws InterruptedException {
        try (Message message = own.mailbox.receive(Address.ANY, Mailbox.ANY_TAG)) {
            if (Frames.kind(message.tag()) != Frames.BUNDLE) {
                return Frames.kind(message.tag()) != Frames.GONE;
            }
            Bundle.read(message.segment(), this::onFrame);
        }
        Thread.yield();
        return true;
    }

    private void onFrame(long thread, int tag, MemorySegment payload) {
        Line line = lines.get(thread);
        if (line != null) {
            byte[] bytes = new byte[(int) payload.byteSize()];
            MemorySegment.copy(payload, JAVA_BYTE, 0, bytes, 0, bytes.length);
            line.onBundled(tag, bytes);
        }
    }
}
