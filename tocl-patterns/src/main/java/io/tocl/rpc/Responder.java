package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** Sends a server's frames, so that a client that has stopped holds up only its own calls. Any thread may call. */
final class Responder {
    private static final Duration TIDY_TIMEOUT = Duration.ofSeconds(1);

    private final Mailbox mailbox;
    private final Calls calls;
    private final AtomicInteger tidyings = new AtomicInteger();

    Responder(Mailbox mailbox, Calls calls) {
        this.mailbox = mailbox;
        this.calls = calls;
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

    /**
     * Forgets the frames that went to clients that have left, and never waits. They are no loss to anybody, but the close
     * of the {@code Tocl} would report them.
     */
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
