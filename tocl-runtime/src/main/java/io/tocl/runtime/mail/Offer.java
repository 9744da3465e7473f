package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.runtime.memory.Heap;
import io.tocl.spi.Block;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import org.jspecify.annotations.Nullable;

/**
 * A message whose envelope is here and whose data is still with its sender. It is pulled straight into a receive's
 * memory, or else fetched into a block. Any thread may call; the shard's lock guards the state.
 */
final class Offer implements Landing {
    /** A new block beyond this takes milliseconds to make, which the polling thread cannot spare. */
    private static final long MAX_INLINE_ALLOCATION_BYTES = 2L << 20;

    final Arrival arrival;
    final long length;
    final boolean confirmed;
    long queuedNs;

    private final Inbox inbox;
    private final SpinLock lock;
    private final Incoming data;
    private @Nullable Receive taker;
    private @Nullable Block block;
    private boolean pulled;
    private boolean direct;
    private boolean dropped;
    private boolean ended;

    Offer(Inbox inbox, Address source, int tag, long length, boolean confirmed, Incoming data) {
        this.inbox = inbox;
        this.length = length;
        this.confirmed = confirmed;
        this.data = data;
        lock = inbox.shard.lock;
        arrival = new Arrival(source);
        arrival.describe(source, tag, length);
        arrival.offer = this;
    }

    boolean isEndedLocked() {
        return ended;
    }

    boolean isPulledLocked() {
        return pulled;
    }

    /** Marks it as pulled. The caller then calls {@link #fetch}. */
    void claimLocked() {
        pulled = true;
    }

    void attachLocked(Receive receive) {
        taker = receive;
        receive.offer = this;
    }

    /** Lets the receive go, and returns the message that then has to be placed again; or null if it is too late. */
    @Nullable
    Arrival detachLocked() {
        if (direct || (confirmed && pulled)) {
            return null;
        }
        releaseTakerLocked();
        return arrival;
    }

    /** Notes that its mailbox is closed. Returns whether the caller has to {@link #refuse} it. */
    boolean dropLocked() {
        dropped = true;
        boolean refuse = !pulled && !ended;
        ended |= refuse;
        return refuse;
    }

    void refuse() {
        data.refuse();
    }

    /** Starts the data on its way to the receive that was attached, unless it is on its way already. */
    void pullForTaker() {
        Receive spoiled = null;
        Span into = null;
        lock.lock();
        try {
            if (ended || pulled || taker == null) {
                return;
            }
            if (taker.isAlive()) {
                into = taker.sharedDestination(inbox.shard.office.settings.nativeCalls());
                direct = into != null;
                pulled = true;
            } else {
                spoiled = releaseTakerLocked();
            }
        } finally {
            lock.unlock();
        }
        if (spoiled != null) {
            inbox.place(arrival);
            spoiled.done.finish(Failures.arenaClosed());
        } else if (into != null) {
            data.pull(into);
        } else {
            fetch();
        }
    }

    /** Pulls the data into a block. */
    void fetch() {
        Block idle = length > Heap.SMALL_BYTES ? inbox.shard.office.heap.takeIdle(length) : null;
        if (idle != null) {
            pullInto(idle);
        } else if (length <= MAX_INLINE_ALLOCATION_BYTES) {
            allocateAndPull();
        } else {
            try {
                Thread.ofPlatform().name("tocl-allocate").daemon().start(this::allocateAndPull);
            } catch (OutOfMemoryError tooManyThreads) {
                allocateAndPull();
            }
        }
    }

    @Override
    public void landed() {
        Receive receive;
        boolean inBlock;
        boolean unwanted;
        lock.lock();
        try {
            ended = true;
            receive = releaseTakerLocked();
            inBlock = !direct;
            unwanted = dropped;
            arrival.block = block;
            arrival.offer = null;
        } finally {
            lock.unlock();
        }
        if (receive != null && inBlock) {
            Handover.complete(inbox, arrival, receive);
        } else if (receive != null) {
            receive.succeed(arrival);
        } else if (unwanted) {
            Handover.recycle(inbox.shard, arrival);
        }
    }

    @Override
    public void withdrawn() {
        Receive receive = end();
        if (receive != null) {
            inbox.start(receive, true);
        }
    }

    @Override
    public void lost() {
        inbox.dropFollowers(arrival);
        withdrawn();
    }

    @Override
    public void spoiled() {
        Receive receive = end();
        if (receive != null) {
            receive.done.finish(Failures.arenaClosed());
        }
    }

    private @Nullable Receive end() {
        Receive receive;
        Block unused;
        lock.lock();
        try {
            ended = true;
            if (arrival.isQueued()) {
                inbox.unread.removeLocked(arrival);
            }
            receive = releaseTakerLocked();
            unused = block;
            block = null;
        } finally {
            lock.unlock();
        }
        if (unused != null) {
            unused.release();
        }
        return receive;
    }

    private void allocateAndPull() {
        Block fresh;
        try {
            fresh = inbox.shard.cache.take(length);
        } catch (OutOfMemoryError | IllegalStateException | IllegalArgumentException e) {
            giveUp(Failures.noMemory(length, e));
            return;
        }
        pullInto(fresh);
    }

    private void pullInto(Block fresh) {
        Span into = Span.of(fresh.memory().asSlice(0, length));
        boolean wanted;
        lock.lock();
        try {
            wanted = !ended;
            block = wanted ? fresh : null;
        } finally {
            lock.unlock();
        }
        if (wanted) {
            data.pull(into);
        } else {
            fresh.release();
        }
    }

    /** Leaves the message to a receive that brings its own memory. */
    private void giveUp(ToclException cause) {
        Receive receive;
        boolean refuse;
        lock.lock();
        try {
            pulled = false;
            receive = releaseTakerLocked();
            refuse = dropped && dropLocked();
        } finally {
            lock.unlock();
        }
        if (refuse) {
            refuse();
        } else if (receive != null) {
            inbox.place(arrival);
            receive.done.finish(cause);
        }
    }

    private @Nullable Receive releaseTakerLocked() {
        Receive receive = taker;
        taker = null;
        if (receive != null) {
            receive.offer = null;
        }
        return receive;
    }
}
