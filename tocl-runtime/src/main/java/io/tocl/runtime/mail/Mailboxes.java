package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.spi.SpinLock;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The open mailboxes of a process. The low 24 bits of a thread id are a slot here, and the others count up, so that no
 * id is given out twice and none is 0. The first id is the steward's, whose mailbox opens when it is first looked for.
 * Any thread may call.
 */
final class Mailboxes {
    private static final int SLOT_BITS = 24;
    private static final int MAX_MAILBOXES = 1 << SLOT_BITS;

    static final long STEWARD = 1L << SLOT_BITS;

    private final SpinLock lock = new SpinLock();
    private final Address self;
    private final Shard[] shards;
    private final Consumer<ThreadMailbox> onSteward;
    private volatile AtomicReferenceArray<@Nullable ThreadMailbox> slots = new AtomicReferenceArray<>(16);
    private int open;
    private int[] freed = new int[16];
    private int freedCount;
    private long serial = 1;
    private boolean hasSteward;
    private boolean closed;

    /** The number of shards is a power of two. */
    Mailboxes(Address self, Shard[] shards, Consumer<ThreadMailbox> onSteward) {
        this.onSteward = onSteward;
        this.self = self;
        this.shards = shards;
    }

    int size() {
        lock.lock();
        try {
            return open;
        } finally {
            lock.unlock();
        }
    }

    ThreadMailbox add() {
        lock.lock();
        try {
            if (closed) {
                throw Failures.processClosed();
            }
            int slot = takeSlot();
            Address address = new Address(self.host(), self.process(), ++serial << SLOT_BITS | slot);
            ThreadMailbox mailbox = new ThreadMailbox(new Inbox(shards[slot & (shards.length - 1)], address));
            slots.set(slot, mailbox);
            open++;
            return mailbox;
        } finally {
            lock.unlock();
        }
    }

    void remove(ThreadMailbox mailbox) {
        lock.lock();
        try {
            int slot = slotOf(mailbox.address().thread());
            if (slots.compareAndSet(slot, mailbox, null) && slot != slotOf(STEWARD)) {
                if (freedCount == freed.length) {
                    freed = Arrays.copyOf(freed, 2 * freedCount);
                }
                freed[freedCount++] = slot;
                open--;
            }
        } finally {
            lock.unlock();
        }
    }

    @Nullable
    ThreadMailbox find(long thread) {
        AtomicReferenceArray<@Nullable ThreadMailbox> all = slots;
        ThreadMailbox mailbox = slotOf(thread) < all.length() ? all.get(slotOf(thread)) : null;
        return mailbox != null && mailbox.address().thread() == thread ? mailbox : thread == STEWARD ? steward() : null;
    }

    @Nullable
    Inbox inbox(long thread) {
        ThreadMailbox mailbox = find(thread);
        return mailbox == null ? null : mailbox.inbox;
    }

    void forEach(Consumer<ThreadMailbox> action) {
        AtomicReferenceArray<@Nullable ThreadMailbox> all = slots;
        for (int slot = 0; slot < all.length(); slot++) {
            ThreadMailbox mailbox = all.get(slot);
            if (mailbox != null) {
                action.accept(mailbox);
            }
        }
    }

    /** Opens no more. */
    void close() {
        lock.lock();
        closed = true;
        lock.unlock();
    }

    long queuedBytes() {
        long bytes = 0;
        for (Shard shard : shards) {
            shard.lock.lock();
            bytes += shard.queuedBytes;
            shard.lock.unlock();
        }
        return bytes;
    }

    private @Nullable ThreadMailbox steward() {
        ThreadMailbox steward;
        lock.lock();
        try {
            if (hasSteward || closed) {
                return slots.get(slotOf(STEWARD));
            }
            hasSteward = true;
            steward = new ThreadMailbox(new Inbox(shards[0], new Address(self.host(), self.process(), STEWARD)));
            steward.internal = true;
            slots.set(slotOf(STEWARD), steward);
        } finally {
            lock.unlock();
        }
        onSteward.accept(steward);
        return steward;
    }

    private int takeSlot() {
        if (freedCount > 0) {
            return freed[--freedCount];
        }
        int next = open + 1; // after the steward's
        if (next == MAX_MAILBOXES) {
            throw new ToclException("this process has " + open + " mailboxes open; close some first");
        }
        if (next == slots.length()) {
            AtomicReferenceArray<@Nullable ThreadMailbox> larger = new AtomicReferenceArray<>(2 * next);
            for (int slot = 0; slot < next; slot++) {
                larger.setPlain(slot, slots.getPlain(slot));
            }
            slots = larger;
        }
        return next;
    }

    private static int slotOf(long thread) {
        return (int) thread & (MAX_MAILBOXES - 1);
    }
}
