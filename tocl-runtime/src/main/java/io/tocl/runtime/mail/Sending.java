package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.os.Confinement;
import io.tocl.runtime.memory.Heap;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.runtime.waiting.Progress;
import io.tocl.spi.Block;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/**
 * The way of a message out of its mailbox. Most leave at once, in the sender's thread and without garbage; the others
 * become a {@link Send}. Any thread may call, with arguments that are checked.
 */
final class Sending {
    /** Confined memory up to this size is copied. For more, the copy costs enough to use a native view instead. */
    private static final int MAX_COPIED_BYTES = 16 * 1024;

    private Sending() {}

    static void send(ThreadMailbox from, Address to, int tag, byte[] data, long timeoutNs) throws InterruptedException {
        Traffic.note(from, to, data.length);
        if (!trySend(from, to, tag, data)) {
            await(start(from, to, tag, Span.of(MemorySegment.ofArray(data)), Manner.BLOCKING), timeoutNs);
        }
    }

    static void send(ThreadMailbox from, Address to, int tag, MemorySegment data, long timeoutNs)
            throws InterruptedException {
        Traffic.note(from, to, data.byteSize());
        if (!trySend(from, to, tag, data)) {
            await(start(from, to, tag, Span.of(data), Manner.BLOCKING), timeoutNs);
        }
    }

    static void send(ThreadMailbox from, Address to, int tag, Span data, Manner manner) throws InterruptedException {
        Traffic.note(from, to, data.length());
        await(start(from, to, tag, data, manner), Deadline.FOREVER);
    }

    static void send(ThreadMailbox from, Address to, int tag, Loan loan, long timeoutNs) throws InterruptedException {
        if (!(loan instanceof Holding holding) || !holding.office.equals(from.office())) {
            send(from, to, tag, Arguments.usable(loan.segment()), timeoutNs); // its memory ends with another Tocl
            loan.close();
            return;
        }
        Block block = holding.surrender();
        Traffic.note(from, to, holding.payload.byteSize());
        boolean sent = false;
        try {
            if (!give(from, to, tag, block, holding.payload, timeoutNs)) {
                block.release();
            }
            sent = true;
            holding.office.leaks.forget(holding);
        } finally {
            if (!sent) {
                holding.restore(block);
            }
        }
    }

    static Transfer<Void> sendAsync(ThreadMailbox from, Address to, int tag, MemorySegment data) {
        from.outbox.requireRoom();
        if (trySend(from, to, tag, data)) {
            Traffic.note(from, to, data.byteSize());
            return SendTransfer.DONE;
        }
        return sendAsync(from, to, tag, Span.of(data), Manner.ASYNC);
    }

    static Transfer<Void> sendAsync(ThreadMailbox from, Address to, int tag, Span data, Manner manner) {
        Traffic.note(from, to, data.length());
        return new SendTransfer(from.office().progress, start(from, to, tag, data, manner));
    }

    private static boolean trySend(ThreadMailbox from, Address to, int tag, MemorySegment data) {
        if (data.isMapped()) {
            return false; // a file may be cut short, and only a span reports that before the message has left
        }
        if (!isLocal(from, to)) {
            Trail trail = from.outbox.trailTo(to.process());
            return trail.peer.trySend(trail, from.address().thread(), to.thread(), tag, data);
        }
        Inbox inbox = localInbox(from, to);
        if (data.byteSize() > Heap.SMALL_BYTES || inbox.unread.isFull()) {
            return false;
        }
        if (inbox.deliver(from.address(), tag, data, 0, (int) data.byteSize()) == Inbox.Verdict.CLOSED) {
            throw Failures.noSuchMailbox(to);
        }
        return true;
    }

    private static boolean trySend(ThreadMailbox from, Address to, int tag, byte[] data) {
        if (!isLocal(from, to)) {
            Trail trail = from.outbox.trailTo(to.process());
            return trail.peer.trySend(trail, from.address().thread(), to.thread(), tag, data);
        }
        Inbox inbox = localInbox(from, to);
        if (data.length > Heap.SMALL_BYTES || inbox.unread.isFull()) {
            return false;
        }
        Block block = inbox.shard.cache.take(data.length); // wrapping the array instead would make garbage
        MemorySegment.copy(data, 0, block.memory(), ValueLayout.JAVA_BYTE, 0, data.length);
        if (inbox.deliver(from.address(), tag, block, data.length) == Inbox.Verdict.CLOSED) {
            block.release();
            throw Failures.noSuchMailbox(to);
        }
        return true;
    }

    /** Sends a block, and tells whether it was given away rather than copied. */
    private static boolean give(
            ThreadMailbox from, Address to, int tag, Block block, MemorySegment payload, long timeoutNs)
            throws InterruptedException {
        long length = payload.byteSize();
        if (isLocal(from, to)) {
            Inbox inbox = localInbox(from, to);
            if (!inbox.unread.isFull() && inbox.deliver(from.address(), tag, block, length) != Inbox.Verdict.CLOSED) {
                return true;
            }
        } else {
            Trail trail = from.outbox.trailTo(to.process());
            if (trail.peer.tryGive(trail, from.address().thread(), to.thread(), tag, block, length)) {
                return true;
            }
        }
        Send send = new Send(from.outbox, to, tag, Span.of(payload), Manner.BLOCKING);
        send.loan = block;
        submit(from, send);
        await(send, timeoutNs);
        return send.given;
    }

    private static Send start(ThreadMailbox from, Address to, int tag, Span data, Manner manner) {
        Span shared = data;
        Block copy = null;
        if (Confinement.isConfined(data)) {
            boolean lift = manner.blocking()
                    && data.length() > MAX_COPIED_BYTES
                    && from.office().settings.nativeCalls();
            shared = lift ? Confinement.lift(data) : null;
            if (shared == null) {
                copy = takeBlock(from, data.length());
                try {
                    data.read(0, copy.memory(), 0, data.length());
                } catch (InternalError fault) {
                    copy.release();
                    throw Failures.unreadable(to);
                }
                shared = Span.of(copy.memory().asSlice(0, data.length()));
            }
        }
        Send send = new Send(from.outbox, to, tag, shared, manner);
        send.copy = copy;
        submit(from, send);
        return send;
    }

    private static void submit(ThreadMailbox from, Send send) {
        try {
            if (isLocal(from, send.to)) {
                send.local = new LocalOffer(send, localInbox(from, send.to));
            } else {
                send.trail = from.outbox.trailTo(send.to.process());
                if (send.trail.peer.isLost()) {
                    throw send.trail.peer.lost();
                }
            }
            from.outbox.add(send);
        } catch (ToclException e) {
            release(send.copy);
            throw e;
        }
        if (send.trail != null) {
            send.trail.peer.submit(send);
        } else if (send.local != null) {
            send.local.submit();
        }
    }

    private static void await(Send send, long timeoutNs) throws InterruptedException {
        Progress progress = send.outbox.office().progress;
        try {
            if (!progress.await(send.done, timeoutNs) && send.withdraw(Failures.cancelled())) {
                throw new ToclTimeoutException("a message to " + send.to + " was not taken within "
                        + Deadline.text(timeoutNs) + ", and is not sent: that mailbox is full or slow to receive");
            }
        } catch (InterruptedException e) {
            if (send.withdraw(Failures.cancelled())) {
                throw e;
            }
            Thread.currentThread().interrupt();
        }
        if (!send.done.isSet()) {
            progress.awaitUninterruptibly(send.done, Deadline.FOREVER);
        }
        ToclException failure = send.done.failure();
        if (failure != null) {
            throw Failures.here(failure);
        }
    }

    private static Block takeBlock(ThreadMailbox from, long bytes) {
        try {
            return from.inbox.shard.cache.take(bytes);
        } catch (OutOfMemoryError e) {
            throw Failures.noMemory(bytes, e);
        }
    }

    private static void release(@Nullable Block block) {
        if (block != null) {
            block.release();
        }
    }

    private static boolean isLocal(ThreadMailbox from, Address to) {
        return to.process() == from.address().process();
    }

    private static Inbox localInbox(ThreadMailbox from, Address to) {
        Inbox inbox = from.office().mailboxes.inbox(to.thread());
        if (inbox == null) {
            throw Failures.noSuchMailbox(to);
        }
        return inbox;
    }
}
