package io.tocl.runtime.mail;

import io.tocl.spi.Block;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What becomes of a message that has left its queue. Callers hold no shard's lock, since this may copy a lot. */
final class Handover {
    private Handover() {}

    /** Gives a message to its receive. {@code offer} is the arrival's, as it was under the lock. */
    static void start(Inbox inbox, Arrival arrival, @Nullable Offer offer, Receive receive) {
        if (offer == null) {
            complete(inbox, arrival, receive);
        } else {
            offer.pullForTaker();
        }
    }

    /** Finishes a receive with a message that is in a block. */
    static void complete(Inbox inbox, Arrival arrival, Receive receive) {
        Block block = Objects.requireNonNull(arrival.block);
        if (!receive.isWritableHere()) {
            receive.block = block;
            arrival.block = null;
            receive.succeed(arrival);
        } else if (!copy(inbox, arrival, receive, block)) {
            return;
        }
        recycle(inbox.shard, arrival);
    }

    /** Returns a message to its place in its mailbox, because its receive could not keep it. */
    static void putBack(Inbox inbox, Receive receive, Block block) {
        Arrival again = new Arrival(receive.source);
        again.describe(receive.source, receive.messageTag, receive.length);
        again.setOrder(receive.messageOrder);
        again.block = block;
        inbox.place(again);
    }

    /** Disposes of a message whose mailbox is closed. */
    static void drop(Inbox inbox, Arrival arrival) {
        Offer refused;
        inbox.shard.lock.lock();
        try {
            refused = arrival.offer;
            if (refused != null && !refused.dropLocked()) {
                return;
            }
        } finally {
            inbox.shard.lock.unlock();
        }
        if (refused == null) {
            recycle(inbox.shard, arrival);
        } else {
            refused.refuse();
        }
    }

    /** Takes back an arrival, and frees its block if it still has one. */
    static void recycle(Shard shard, Arrival arrival) {
        Block foreign;
        shard.lock.lock();
        try {
            foreign = shard.recycle(arrival);
        } finally {
            shard.lock.unlock();
        }
        if (foreign != null) {
            foreign.release();
        }
    }

    private static boolean copy(Inbox inbox, Arrival arrival, Receive receive, Block block) {
        try {
            if (receive.write(block.memory(), 0, arrival.length)) {
                receive.succeed(arrival);
                return true;
            }
            inbox.place(arrival);
            receive.done.finish(Failures.arenaClosed());
        } catch (IllegalStateException blockIsGone) {
            receive.done.finish(Failures.processClosed());
        }
        return false;
    }
}
