package io.tocl;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A thread's global identity: it sends from an address and receives what is sent there. Threads may share one.
 *
 * <p>Of two messages from one mailbox to another that both fit a receive, the one sent first is received first. A
 * message that cannot be delivered fails its own send, or else the next {@link #flush} or {@link #close}. Once a
 * process is gone and what it delivered has been received, calls that name it throw {@link PeerLostException}.
 *
 * <p>A call that throws on an interrupt or a timeout has sent or received nothing. One that is too far along completes
 * instead, and keeps the thread's interrupt flag.
 */
public interface Mailbox extends AutoCloseable {
    /** Matches every tag in a receive. The tags of messages are 0 or more. */
    int ANY_TAG = -1;

    /** Returns where others send to reach this mailbox. */
    Address address();

    /**
     * Replaces the attributes that the directory holds with this mailbox's name.
     *
     * @throws ToclException if it has no name, or the attributes exceed the limits
     */
    void setAttributes(Map<String, String> attributes);

    /**
     * Starts what a process {@linkplain Tocl#offer offers}, as a child of this mailbox, and waits until it has an
     * address. Waits also for the offer to be made. If this throws, the child does not run.
     *
     * @param process the address of that process, or of any mailbox in it
     * @throws ToclTimeoutException if the entry point is not offered or started in time
     */
    Spawned spawn(Address process, String entryPoint, byte[] argument, Duration timeout) throws InterruptedException;

    /** Sends, and returns once {@code data} may be changed again. Waits while the receiving mailbox is full. */
    void send(Address to, int tag, byte[] data) throws InterruptedException;

    /** Sends, and returns once {@code data} may be changed again. Waits while the receiving mailbox is full. */
    void send(Address to, int tag, MemorySegment data) throws InterruptedException;

    /** Sends the pieces as one message, and returns once they may be changed again. */
    void send(Address to, int tag, Pieces data) throws InterruptedException;

    /**
     * Gives away a loan or a received message; within a host, without a copy. If this throws, the loan stays the
     * caller's.
     */
    void send(Address to, int tag, Loan loan) throws InterruptedException;

    /** Like {@link #send(Address, int, byte[])}, but throws {@link ToclTimeoutException} rather than wait longer. */
    void send(Address to, int tag, byte[] data, Duration timeout) throws InterruptedException;

    /** Like the untimed form, but throws {@link ToclTimeoutException} rather than wait longer. */
    void send(Address to, int tag, MemorySegment data, Duration timeout) throws InterruptedException;

    /** Like {@link #send(Address, int, Loan)}, but throws {@link ToclTimeoutException} rather than wait longer. */
    void send(Address to, int tag, Loan loan, Duration timeout) throws InterruptedException;

    /**
     * Starts a send and never waits. {@code data} must stay unchanged until the transfer is done. Memory of a confined
     * arena is copied first, since no other thread may read it.
     *
     * @throws ToclException if this mailbox already has 65,536 sends open
     */
    Transfer<Void> sendAsync(Address to, int tag, MemorySegment data);

    /** Like {@link #sendAsync(Address, int, MemorySegment)}, with the pieces as one message. */
    Transfer<Void> sendAsync(Address to, int tag, Pieces data);

    /**
     * Like {@link #sendAsync(Address, int, MemorySegment)}, with the data on one rail for as long as that rail works.
     * The envelope takes the quickest rail, and the message keeps its order. Within a host, no rail is used.
     *
     * @param rail its place in this process's {@code tocl.rails}, counted from 0
     */
    Transfer<Void> sendPinnedAsync(Address to, int tag, MemorySegment data, int rail);

    /** Sends, and returns only once a receive has taken the message. */
    void sendConfirmed(Address to, int tag, MemorySegment data) throws InterruptedException;

    /** Starts a send that is done only once a receive has taken the message. */
    Transfer<Void> sendConfirmedAsync(Address to, int tag, MemorySegment data);

    /**
     * Waits for a message and returns it in library memory. The caller closes it or sends it on.
     *
     * @param from a sender, or {@link Address#ANY}
     * @param tag a tag, or {@link #ANY_TAG}
     */
    Message receive(Address from, int tag) throws InterruptedException;

    /** Like {@link #receive}, but returns null if no message is here in time. */
    @Nullable
    Message poll(Address from, int tag, Duration timeout) throws InterruptedException;

    /**
     * Waits for a message and places it at the start of {@code into}. All of {@code into} is at the library's disposal
     * meanwhile: a long message that is taken back or lost on its way may leave bytes there, also beyond the message that
     * is received in the end, and also if none is.
     *
     * @throws BufferTooSmallException if it does not fit; it can then be received again
     */
    Envelope receiveInto(Address from, int tag, MemorySegment into) throws InterruptedException;

    /** Like {@link #receiveInto(Address, int, MemorySegment)}, filling the pieces in order. */
    Envelope receiveInto(Address from, int tag, Pieces into) throws InterruptedException;

    /**
     * Starts a receive and never waits. {@code into} must be left alone until the transfer is done. Memory of a
     * confined arena is filled only when its owner calls {@code await} or {@code isDone}, since no other thread may
     * write it; such a transfer has no {@code CompletableFuture}.
     *
     * @throws ToclException if this mailbox already has 1,048,576 receives open
     */
    Transfer<Envelope> receiveIntoAsync(Address from, int tag, MemorySegment into);

    /** Like {@link #receiveIntoAsync(Address, int, MemorySegment)}, filling the pieces in order. */
    Transfer<Envelope> receiveIntoAsync(Address from, int tag, Pieces into);

    /** Sets up a send once, to be started many times with whatever {@code data} then holds. */
    PreparedTransfer<Void> prepareSend(Address to, int tag, MemorySegment data);

    /** Sets up a receive once, to be started many times. */
    PreparedTransfer<Envelope> prepareReceive(Address from, int tag, MemorySegment into);

    /** Describes the message that a receive would get now, or returns null. Never waits. */
    @Nullable
    Envelope probe(Address from, int tag);

    /**
     * Returns a transfer that is done once such a message waits here, and leaves that message to be received. With a
     * {@link CompletionQueue}, this lets one thread wait for any of many mailboxes.
     */
    Transfer<Envelope> probeAsync(Address from, int tag);

    /**
     * Hands up to {@code limit} messages that have arrived to {@code handler}, in order and on this thread. Never
     * waits. If the handler throws, its message counts as received and the others stay.
     *
     * @return how many it handled
     */
    int drain(MessageHandler handler, int limit);

    /**
     * Waits until all earlier sends have reached their mailboxes. They can then be received even if this process ends.
     *
     * @throws ToclTimeoutException if some are still under way
     * @throws ToclException if one could not be delivered
     */
    void flush(Duration timeout) throws InterruptedException;

    /**
     * Has neither {@link #close} nor {@link Tocl#close} report this mailbox's undelivered messages, as suits a server
     * whose callers may leave before their answers. They still flush, and sends and {@link #flush} still fail.
     */
    void ignoreLossesAtClose();

    /**
     * Gives up the name and the address, fails open receives, drops unread messages, and flushes within {@code
     * tocl.close.timeout}. A second call does nothing.
     *
     * @throws ToclException if a message from this mailbox was not delivered
     */
    @Override
    void close();
}
