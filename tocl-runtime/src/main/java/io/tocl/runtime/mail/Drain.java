package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.MessageHandler;
import io.tocl.spi.Block;
import io.tocl.spi.SpinLock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hands the messages that have arrived to a handler. Each leaves the mailbox just before its turn, and the handler runs
 * outside all locks, so that it may send, receive or throw. Any thread may call.
 */
final class Drain {
    /** So that a call ends even if messages keep coming. */
    private static final int MAX_POLLS = 4;

    private Drain() {}

    static int run(Inbox inbox, MessageHandler handler, int limit) {
        Lane lane = inbox.unread.attend();
        try {
            int handled = handle(inbox, lane, handler, limit);
            for (int polls = 0; handled < limit && polls < MAX_POLLS; polls++) {
                int more = inbox.shard.office.progress.poll() ? handle(inbox, lane, handler, limit - handled) : 0;
                if (more == 0) {
                    break;
                }
                handled += more;
            }
            return handled;
        } finally {
            if (lane != null) {
                inbox.unread.leave(lane);
            }
        }
    }

    private static int handle(Inbox inbox, @Nullable Lane lane, MessageHandler handler, int limit) {
        int handled = 0;
        while (handled < limit) {
            int place = lane == null ? Unread.NOT_IN_LANE : inbox.unread.takeFrom(lane);
            if (lane != null && place >= 0) {
                handler.onMessage(lane.source(place), lane.tag(place), lane.payload(place));
            } else if (place == Unread.NONE || !handleArrival(inbox, handler)) {
                break;
            }
            handled++;
        }
        return handled;
    }

    private static boolean handleArrival(Inbox inbox, MessageHandler handler) {
        Arrival arrival = takeArrival(inbox);
        if (arrival == null) {
            return false;
        }
        try {
            Block block = Objects.requireNonNull(arrival.block);
            handler.onMessage(arrival.source, arrival.tag(), block.memory().asSlice(0, arrival.length));
            return true;
        } finally {
            Handover.recycle(inbox.shard, arrival);
        }
    }

    private static @Nullable Arrival takeArrival(Inbox inbox) {
        Arrival arrival;
        List<Offer> claimed = null;
        SpinLock lock = inbox.shard.lock;
        lock.lock();
        try {
            arrival = inbox.unread.firstLocked();
            if (arrival != null && arrival.offer != null) {
                claimed = new ArrayList<>();
                arrival = passOffersLocked(inbox.unread, claimed);
            }
            if (arrival != null) {
                inbox.unread.removeLocked(arrival);
            }
        } finally {
            lock.unlock();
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
    private static @Nullable Arrival passOffersLocked(Unread unread, List<Offer> claimed) {
        Set<Address> blocked = new HashSet<>();
        for (Arrival arrival = unread.firstLocked(); arrival != null; arrival = unread.after(arrival)) {
            Offer offer = arrival.offer;
            if (offer == null) {
                if (!blocked.contains(arrival.source)) {
                    return arrival;
                }
            } else if (blocked.add(arrival.source)
                    && !offer.isPulledLocked()
                    && (blocked.size() == 1 || !unread.isFull())) {
                unread.congestionLocked().claimLocked(offer);
                claimed.add(offer);
            }
        }
        return null;
    }
}
