package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.MessageHandler;
import io.tocl.spi.Block;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hands the messages that have arrived to a handler. Each leaves the queue just before its turn, and the handler runs
 * outside all locks, so that it may send, receive or throw. Any thread may call.
 */
final class Drain {
    /** So that a call ends even if messages keep coming. */
    private static final int MAX_POLLS = 4;

    private Drain() {}

    static int run(Inbox inbox, MessageHandler handler, int limit) {
        int handled = 0;
        int polls = 0;
        boolean justPolled = false;
        Arrival current = null;
        try {
            while (handled < limit) {
                Arrival spent = current;
                current = null;
                current = next(inbox, spent);
                if (current != null) {
                    handled++;
                    justPolled = false;
                    Block block = Objects.requireNonNull(current.block);
                    handler.onMessage(
                            current.source, current.tag(), block.memory().asSlice(0, current.length));
                } else if (justPolled || polls++ == MAX_POLLS || !inbox.shard.office.progress.poll()) {
                    break;
                } else {
                    justPolled = true;
                }
            }
        } finally {
            if (current != null) {
                Handover.recycle(inbox.shard, current);
            }
        }
        return handled;
    }

    /** Recycles the last message and takes the next, under one lock. */
    private static @Nullable Arrival next(Inbox inbox, @Nullable Arrival spent) {
        Block foreign;
        Arrival arrival;
        List<Offer> claimed = null;
        inbox.shard.lock.lock();
        try {
            foreign = spent == null ? null : inbox.shard.recycle(spent);
            arrival = inbox.arrivals.first();
            if (arrival != null && arrival.offer != null) {
                claimed = new ArrayList<>();
                arrival = passOffersLocked(inbox, claimed);
            }
            if (arrival != null) {
                inbox.dequeueLocked(arrival);
            }
        } finally {
            inbox.shard.lock.unlock();
        }
        if (foreign != null) {
            foreign.release();
        }
        if (claimed != null) {
            claimed.forEach(Offer::fetch);
        }
        return arrival;
    }

    /**
     * Returns the first message that is here and has no offer from its own source ahead of it. The first offer of each
     * source is claimed for a fetch, since no receive will come for it.
     */
    private static @Nullable Arrival passOffersLocked(Inbox inbox, List<Offer> claimed) {
        Set<Address> waiting = new HashSet<>();
        for (Arrival arrival = inbox.arrivals.first(); arrival != null; arrival = inbox.arrivals.after(arrival)) {
            Offer offer = arrival.offer;
            if (offer == null) {
                if (!waiting.contains(arrival.source)) {
                    return arrival;
                }
            } else if (waiting.add(arrival.source)
                    && !offer.isPulledLocked()
                    && (waiting.size() == 1 || !inbox.isFull())) {
                inbox.congestionLocked().claimLocked(offer);
                claimed.add(offer);
            }
        }
        return null;
    }
}
