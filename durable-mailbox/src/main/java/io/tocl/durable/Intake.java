package io.tocl.durable;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that takes frames into an inbox. It drops what the inbox has already, syncs once for all that came
 * together, and only then replies. It waits for no sender and for no room, so one cannot hold up the others. Any thread
 * may call.
 */
final class Intake {
    private static final int ROUND_FRAMES = 64;
    private static final Duration IDLE = Duration.ofSeconds(1);
    private static final long LEAST_PAUSE_NS = 20_000;
    private static final long MOST_PAUSE_NS = 10_000_000;

    /** A large message of which some parts have come. */
    private record Partial(Address from, long sequence, Draft draft, Transfer<Void> gone) {
        void close() {
            gone.cancel();
            draft.close();
        }
    }

    private final Tocl tocl;
    private final Mailbox mailbox;
    private final Store store;
    private final Thread thread;
    private final Trouble trouble = new Trouble();
    private final Map<Address, Frames.Reply> replies = new HashMap<>();

    /** Each takes over 1 MiB of the quota, which so bounds them. */
    private final Map<Source, Partial> partials = new HashMap<>();

    private final FrameReader frame = new FrameReader();
    private volatile boolean stopped;
    private volatile @Nullable ToclException failure;

    private Intake(Tocl tocl, Mailbox mailbox, Store store) {
        this.tocl = tocl;
        this.mailbox = mailbox;
        this.store = store;
        mailbox.ignoreLossesAtClose(); // a sender that misses a reply sends again
        thread = Background.builder("tocl-durable-intake").unstarted(this::run);
    }

    /** Starts one. The store must not wait for room. */
    static Intake start(Tocl tocl, Store store) {
        Intake intake =
                new Intake(tocl, tocl.enroll(Frames.inboxName(store.identity().name())), store);
        intake.thread.start();
        return intake;
    }

    /** Throws if no more mail can come. */
    void checkRunning() {
        ToclException known = failure;
        if (known != null) {
            throw new ToclException(store.identity() + " takes no more mail: " + Text.messageOf(known), known);
        }
    }

    void close() {
        stopped = true;
        thread.interrupt();
        Background.join(thread);
        mailbox.close();
    }

    private void run() {
        try {
            long pauseNs = LEAST_PAUSE_NS;
            while (!stopped) {
                if (mailbox.drain(this::onFrame, ROUND_FRAMES) > 0) {
                    reply();
                    pauseNs = LEAST_PAUSE_NS;
                } else if (!awaitEnvelope()) {
                    dropOrphans();
                } else if (mailbox.drain(this::onFrame, ROUND_FRAMES) > 0) {
                    reply();
                } else {
                    // The data follows. A receive would wait for it, even if its sender is frozen.
                    LockSupport.parkNanos(pauseNs);
                    pauseNs = Math.min(pauseNs + pauseNs / 4, MOST_PAUSE_NS);
                }
            }
        } catch (InterruptedException _) {
            // Only close() interrupts.
        } catch (ToclException e) {
            failure = e;
            store.stock.readable.fire();
        } finally {
            partials.values().forEach(Partial::close);
        }
    }

    private boolean awaitEnvelope() throws InterruptedException {
        Transfer<Envelope> probe = mailbox.probeAsync(Address.ANY, Mailbox.ANY_TAG);
        try {
            probe.await(IDLE);
            return true;
        } catch (ToclTimeoutException _) {
            return false;
        } finally {
            probe.cancel();
        }
    }

    private void onFrame(Address from, int kind, MemorySegment bytes) {
        Frames.Reply before = replies.getOrDefault(from, new Frames.Reply(0, ""));
        if (!before.refusal().isEmpty()) {
            return;
        }
        try {
            take(from, kind, bytes);
            replies.put(from, new Frames.Reply(before.frames() + 1, ""));
        } catch (ToclException e) {
            replies.put(from, new Frames.Reply(before.frames(), Text.messageOf(e)));
            dropOrphans();
        } catch (InterruptedException _) {
            replies.put(from, new Frames.Reply(before.frames(), "it is closing"));
        }
    }

    private void take(Address from, int kind, MemorySegment bytes) throws InterruptedException {
        if (!frame.read(kind, bytes)) {
            String reason = "a message from " + from + " is no durable mail of version " + Frames.VERSION
                    + "; send with a DurableSender of the same ToCL";
            trouble.report(store.identity() + " refuses: " + reason);
            throw new ToclException(reason);
        }
        Source source = frame.source();
        long mark = store.markOf(source);
        if (mark < frame.previous()) {
            throw new ToclException("an earlier frame was not stored");
        }
        if (frame.lastSequence() <= mark) {
            return;
        }
        if (kind == Frames.PART) {
            takePart(from, source);
        } else {
            drop(source);
            int fresh = frame.skipEntriesUpTo(mark);
            store.appendEntries(source, frame.body(), fresh, frame.lastSequence());
        }
    }

    private void takePart(Address from, Source source) throws InterruptedException {
        long sequence = frame.lastSequence();
        if (frame.offset() == 0) {
            drop(source);
            Draft draft = store.draft(frame.length());
            try {
                partials.put(source, new Partial(from, sequence, draft, tocl.whenGone(from)));
            } catch (ToclException e) {
                draft.close();
                throw e;
            }
        }
        Partial partial = partials.get(source);
        if (partial == null
                || !partial.from.equals(from)
                || partial.sequence != sequence
                || partial.draft.offset() != frame.offset()
                || partial.draft.length != frame.length()) {
            throw new ToclException("an earlier part was not stored");
        }
        try {
            partial.draft.write(MemorySegment.ofBuffer(frame.body()));
            if (partial.draft.nextPartBytes() == 0) {
                store.appendDraft(source, sequence, frame.tag(), partial.draft);
                drop(source);
            }
        } catch (ToclException e) {
            drop(source);
            throw e;
        }
    }

    private void reply() {
        try {
            store.storeNow();
        } catch (ToclException e) {
            replies.replaceAll((_, _) -> new Frames.Reply(0, Text.messageOf(e)));
            failure = e;
            store.stock.readable.fire();
        }
        replies.forEach((to, reply) -> {
            try {
                mailbox.sendAsync(to, Frames.REPLY, MemorySegment.ofArray(reply.toBytes()));
            } catch (ToclException _) {
                // That sender is gone, and its successor sends again.
            }
        });
        replies.clear();
    }

    private void drop(Source source) {
        Partial partial = partials.remove(source);
        if (partial != null) {
            partial.close();
        }
    }

    private void dropOrphans() {
        for (Source source : List.copyOf(partials.keySet())) {
            if (Objects.requireNonNull(partials.get(source)).gone.isDone()) {
                drop(source);
            }
        }
    }
}
