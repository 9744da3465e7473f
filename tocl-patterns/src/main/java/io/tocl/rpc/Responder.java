package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Sends a server's frames, so that a client that has stopped holds up only its own calls. Any thread may call. */
final class Responder {
    private static final Duration TIDY_TIMEOUT = Duration.ofSeconds(1);

    private final Mailbox mailbox;
    private final Calls calls;
    private final AtomicInteger tidyings = new AtomicInteger();

    /** Oldest first. Each leaves soon after its deadline at the latest. */
    private final Queue<Collector> collectors = new ConcurrentLinkedQueue<>();

    Responder(Mailbox mailbox, Calls calls) {
        this.mailbox = mailbox;
        this.calls = calls;
    }

    /** Returns what gathers the answers to a bundle. Only the receiving thread calls. */
    Collector collectFor(Address trunk) {
        Collector collector = new Collector(this, trunk);
        collectors.add(collector);
        return collector;
    }

    /** Closes the collectors that are due, and returns the time until the next is. Only the receiving thread calls. */
    long closeDueCollectors() {
        for (Collector oldest = collectors.peek(); oldest != null; oldest = collectors.peek()) {
            long leftNs = oldest.isClosed() ? 0 : oldest.deadline.leftNs();
            if (leftNs > 0) {
                return leftNs;
            }
            oldest.close();
            collectors.remove();
        }
        return Long.MAX_VALUE;
    }

    /** Sends every answer that waits. */
    void closeCollectors() {
        collectors.forEach(Collector::close);
    }

    /** Like {@link #post(Address, Outcome)}, for a call that may have come in a bundle. */
    void post(Address to, @Nullable Collector via, Outcome outcome) {
        if (via != null && outcome.payload().bytes().length <= Bundle.MAX_PAYLOAD_BYTES) {
            via.add(to, tag(outcome.kind()), outcome.payload().bytes());
        } else {
            redirect(to, via);
            post(to, outcome);
        }
    }

    /** Tells a caller that waits for a bundle, if it does, to look in its own mailbox. */
    void redirect(Address to, @Nullable Collector via) {
        if (via != null) {
            via.add(to, tag(Frames.DIRECT), Parcel.NO_BYTES);
        }
    }

    /** Ends a call, and never waits. The payload is no loan. */
    void post(Address to, Outcome outcome) {
        try {
            if (outcome.payload().isShort()) {
                mailbox.sendAsync(
                        to,
                        tag(outcome.kind()),
                        MemorySegment.ofArray(outcome.payload().bytes()));
                return;
            }
        } catch (ToclException _) {
            // Stopped clients may have used up the open sends, which do not bound a blocking one.
        }
        Thread.startVirtualThread(() -> {
            try {
                send(to, outcome.kind(), outcome.payload());
            } catch (ToclException | InterruptedException _) {
                // One of the two ends is gone, and the other is told so.
            }
        });
    }

    /** Sends a frame, and waits until the client has room for it. */
    void send(Address to, int kind, Parcel payload) throws InterruptedException {
        if (payload.isLoan()) {
            mailbox.send(to, tag(kind), payload.loan());
            return;
        }
        if (!payload.isShort()) {
            mailbox.send(to, tag(Frames.LONG_VALUE), Frames.word(payload.bytes().length));
        }
        mailbox.send(to, tag(kind), payload.bytes());
    }

    /** Has the mailbox forget the clients that died with frames under way, by a flush. Never waits. */
    void tidy() {
        if (tidyings.getAndIncrement() == 0) {
            Thread.startVirtualThread(() -> {
                for (int asked = tidyings.get(); asked > 0; asked = tidyings.addAndGet(-asked)) {
                    try {
                        mailbox.flush(TIDY_TIMEOUT);
                    } catch (ToclException | InterruptedException _) {
                        // That was the report.
                    }
                }
            });
        }
    }

    private int tag(int kind) {
        return Frames.tag(kind, calls.running());
    }
}
