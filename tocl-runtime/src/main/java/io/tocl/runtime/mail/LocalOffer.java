package io.tocl.runtime.mail;

import io.tocl.spi.Incoming;
import io.tocl.spi.Span;
import java.util.concurrent.atomic.AtomicBoolean;

/** An offer within one process. The pull is one copy, made by the thread that asks for it. Any thread may call. */
final class LocalOffer implements Incoming {
    private final Send send;
    private final Inbox inbox;
    private final Offer offer;
    private final AtomicBoolean decided = new AtomicBoolean();

    LocalOffer(Send send, Inbox inbox) {
        this.send = send;
        this.inbox = inbox;
        offer = new Offer(inbox, send.outbox.address(), send.tag(), send.data().length(), send.isConfirmed(), this);
    }

    void submit() {
        inbox.place(offer.arrival);
    }

    boolean withdraw() {
        boolean first = decided.compareAndSet(false, true);
        if (first) {
            offer.withdrawn();
        }
        return first;
    }

    @Override
    public void pull(Span into) {
        if (!decided.compareAndSet(false, true)) {
            return;
        }
        try {
            send.data().copyTo(into);
        } catch (IllegalStateException | InternalError e) {
            if (e instanceof InternalError
                    ? !send.data().isMapped()
                    : send.data().isAlive()) {
                offer.spoiled();
                send.refused();
            } else {
                offer.withdrawn();
                send.spoiled();
            }
            return;
        }
        offer.landed();
        send.landed();
    }

    @Override
    public void refuse() {
        if (decided.compareAndSet(false, true)) {
            send.refused();
        }
    }
}
