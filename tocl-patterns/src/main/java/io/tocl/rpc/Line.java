package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Deadline;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A client's mailbox for one call at a time. The caller waits on it for its own reply, so no thread stands between the
 * rails and the caller, and an unread stream holds up no other call. One thread holds it, but any may call {@link
 * #wake}, {@link #nudge}, {@link #onBundled} and {@link #retire}.
 */
final class Line {
    private static final MemorySegment NOTHING = MemorySegment.ofArray(Parcel.NO_BYTES);
    private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;

    final Mailbox mailbox;

    /** The tag of the frame that {@link #next} returned last. */
    int tag;

    /** When the holder's wait ends, for the {@link Alarm}. */
    volatile long dueNs = Alarm.NEVER;

    private final Address server;
    private final Alarm alarm;

    /** Receives a long value. A blocking receive could not give up on a server that stops half-way. */
    private @Nullable Transfer<Envelope> landing;

    private byte[] landed = Parcel.NO_BYTES;

    /** Whether the server has yet to end a call. */
    private volatile boolean busy;

    /** Set once it is retired, under the monitor. */
    private volatile @Nullable Thread closer;

    /** What has carried the call, unless its own mailbox has. Changed under the monitor. */
    private volatile @Nullable Trunk trunk;

    /** Whether the next frame is to come from the trunk. */
    private boolean bundled;

    /** The frame that the trunk has brought. Its tag is written first. */
    private volatile byte @Nullable [] brought;

    private int broughtTag;

    /** The holder, while it waits for the trunk. */
    private volatile @Nullable Thread waiter;

    Line(Mailbox mailbox, Address server, Alarm alarm) {
        this.alarm = alarm;
        this.mailbox = mailbox;
        this.server = server;
        mailbox.ignoreLossesAtClose(); // each call that loses a frame fails, and tells its caller
    }

    /**
     * Starts a call, and never waits. Under the monitor, so that a retirement cancels every call that has left.
     *
     * @param via null for a message of its own
     */
    synchronized void open(int flags, byte[] frame, @Nullable Trunk via, long nowNs) {
        if (closer != null) {
            throw new ToclException("mailbox " + mailbox.address() + " is closed");
        }
        trunk = via;
        bundled = via != null;
        if (via != null) {
            via.add(mailbox.address().thread(), Frames.tag(Frames.CALL, flags), frame, nowNs);
        } else {
            post(server, Frames.tag(Frames.CALL, flags), MemorySegment.ofArray(frame));
        }
        busy = true;
    }

    boolean isBusy() {
        return busy;
    }

    /**
     * Sends a frame without payload the way that the call went, and never waits. If the server is gone, a receive will
     * tell.
     */
    void signal(int kind, int detail) {
        Trunk via = trunk;
        if (via != null) {
            via.add(mailbox.address().thread(), Frames.tag(kind, detail), Parcel.NO_BYTES, System.nanoTime());
        } else {
            tryPost(server, Frames.tag(kind, detail), NOTHING);
        }
    }

    /** Sends a frame that belongs to no call, as {@link #signal(int, int)} does. */
    void signal(int kind, byte[] payload) {
        tryPost(server, Frames.tag(kind, 0), MemorySegment.ofArray(payload));
    }

    /** Takes the trunk's answer to the call. */
    void onBundled(int frameTag, byte[] payload) {
        broughtTag = frameTag;
        brought = payload;
        LockSupport.unpark(waiter);
    }

    /** Tells the holder that the server is gone, after all that the server has sent. */
    void wake() {
        tryPost(mailbox.address(), Frames.tag(Frames.GONE, 0), NOTHING);
    }

    /** Has the holder look at its deadline and its trunk. */
    void nudge() {
        Thread parked = waiter;
        if (parked != null) {
            LockSupport.unpark(parked);
        } else {
            tryPost(mailbox.address(), Frames.tag(Frames.NUDGE, 0), NOTHING);
        }
    }

    /**
     * Waits for a frame, and returns its payload or null if the time runs out. A LONG_VALUE only prepares the next call
     * of this.
     *
     * @param loans whether values are taken as loans
     */
    @Nullable
    Parcel next(Deadline deadline, boolean loans) throws InterruptedException {
        Trunk via = trunk;
        Parcel payload = bundled && via != null
                ? collect(via, deadline)
                : landing != null ? land(landing, deadline.left()) : receive(deadline, loans);
        if (payload != null && Frames.isLast(Frames.kind(tag))) {
            busy = false;
        } else if (payload != null && Frames.kind(tag) == Frames.LONG_VALUE) {
            expect(payload.bytes());
        }
        return payload;
    }

    /**
     * Cancels its call, and closes its mailbox on another thread, since that waits for the server. Returns that thread.
     */
    synchronized Thread retire(Runnable afterwards) {
        if (closer == null) {
            if (busy) {
                signal(Frames.CANCEL, 0);
            }
            closer = Thread.startVirtualThread(() -> {
                try {
                    mailbox.close();
                } finally {
                    afterwards.run();
                }
            });
            LockSupport.unpark(waiter); // the trunk no longer knows a retired line
        }
        return closer;
    }

    private @Nullable Parcel collect(Trunk via, Deadline deadline) throws InterruptedException {
        waiter = Thread.currentThread(); // before the loop's conditions are read: who sets one, then reads this
        try {
            alarm.set(this, deadline);
            while (brought == null && closer == null && !via.hasEnded()) {
                Pauses.throwIfInterrupted();
                if (deadline.leftNs() == 0) {
                    return null;
                }
                LockSupport.park(this);
            }
        } finally {
            dueNs = Alarm.NEVER;
            waiter = null;
        }
        byte[] payload = brought;
        brought = null;
        bundled = false;
        tag = payload == null ? Frames.tag(Frames.DIRECT, 0) : broughtTag;
        return payload == null ? Parcel.EMPTY : Parcel.of(payload);
    }

    private @Nullable Parcel receive(Deadline deadline, boolean loans) throws InterruptedException {
        Message message = await(deadline);
        if (message == null) {
            return null;
        }
        tag = message.tag();
        return Parcel.of(message, loans && (Frames.kind(tag) == Frames.RESULT || Frames.kind(tag) == Frames.REPLY));
    }

    private @Nullable Message await(Deadline deadline) throws InterruptedException {
        long leftNs = deadline.leftNs();
        if (leftNs < Alarm.MIN_TIMEOUT_NS || !Thread.currentThread().isVirtual()) {
            return mailbox.poll(Address.ANY, Mailbox.ANY_TAG, Duration.ofNanos(leftNs));
        }
        alarm.set(this, deadline);
        try {
            return mailbox.receive(Address.ANY, Mailbox.ANY_TAG);
        } finally {
            dueNs = Alarm.NEVER;
        }
    }

    private void expect(byte[] notice) {
        long length =
                notice.length == Long.BYTES ? MemorySegment.ofArray(notice).get(Frames.WORD, 0) : 0;
        if (length > Frames.MAX_SHORT_BYTES && length <= MAX_ARRAY_BYTES) {
            landed = new byte[(int) length];
            landing = mailbox.receiveIntoAsync(Address.ANY, Mailbox.ANY_TAG, MemorySegment.ofArray(landed));
        }
    }

    /** If the server gives the value up, the frame that says so lands in its place. */
    private @Nullable Parcel land(Transfer<Envelope> transfer, Duration timeout) throws InterruptedException {
        Envelope envelope;
        try {
            envelope = transfer.await(timeout);
        } catch (ToclTimeoutException _) {
            return null;
        }
        tag = envelope.tag();
        if (Frames.kind(tag) == Frames.NUDGE) {
            landing = mailbox.receiveIntoAsync(Address.ANY, Mailbox.ANY_TAG, MemorySegment.ofArray(landed));
            return Parcel.EMPTY;
        }
        byte[] bytes = envelope.length() == landed.length ? landed : Arrays.copyOf(landed, (int) envelope.length());
        landing = null;
        landed = Parcel.NO_BYTES;
        return Parcel.of(bytes);
    }

    private void tryPost(Address to, int frameTag, MemorySegment payload) {
        try {
            post(to, frameTag, payload);
        } catch (ToclException _) {
            // One of the two mailboxes is gone, which ends the call too.
        }
    }

    private void post(Address to, int frameTag, MemorySegment payload) {
        mailbox.sendAsync(to, frameTag, payload);
    }
}
