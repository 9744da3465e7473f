package io.tocl.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.BufferTooSmallException;
import io.tocl.Envelope;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Mail;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A member's messages to and from the others, by rank. Only the thread in the operation calls, except for {@link #leave}.
 *
 * <p>No receive waits for a member that is gone. The library reports a lost process. A member that fails or leaves
 * says goodbye to each that it has dealt with, behind its data, and so that receive gets the goodbye. Only the wait for
 * a member's very first message needs {@link Tocl#whenGone}; all later ones are a plain blocking receive.
 *
 * <p>There are two mailboxes, so that a member can refuse all data at once while its goodbye still waits for room.
 */
final class Wire {
    /** Its payload is the sentence that says why. */
    private static final int GOODBYE = 0;

    private static final int MAX_OPEN_SENDS = 8;
    /** How long a refused send waits to learn that its receiver's end was the cause. */
    private static final Duration INQUEST = Duration.ofSeconds(1);

    private record Open(int to, Transfer<Void> transfer) {}

    private final Tocl tocl;
    private final String group;
    private final Mailbox in;
    private final Mailbox out;
    private final Seat[] seats;
    private final boolean[] heard;
    /** Who is owed a goodbye. Written under the monitor. */
    private final boolean[] met;

    private final Queue<Open> open = new ArrayDeque<>();
    private boolean left;
    private int tag;

    Wire(Tocl tocl, String group, Mailbox in, Mailbox out, List<Seat> seats) {
        this.tocl = tocl;
        this.group = group;
        this.in = in;
        this.out = out;
        this.seats = seats.toArray(Seat[]::new);
        heard = new boolean[seats.size()];
        met = new boolean[seats.size()];
    }

    /** Sets the tag that the next operation's messages have in both directions. */
    void begin(int operationTag) {
        tag = operationTag;
    }

    /** Sends, and waits until the data may be changed. */
    void send(int to, MemorySegment data) throws InterruptedException {
        try {
            out.send(meet(to), tag, data);
        } catch (ToclException e) {
            throw explain(to, e);
        }
    }

    void give(int to, Loan loan) throws InterruptedException {
        try {
            out.send(meet(to), tag, loan);
        } catch (ToclException e) {
            throw explain(to, e);
        }
    }

    /** Starts a send. The data must stay unchanged until {@link #settle} has waited for it. */
    void post(int to, MemorySegment data) throws InterruptedException {
        settle(MAX_OPEN_SENDS - 1);
        try {
            open.add(new Open(to, out.sendAsync(meet(to), tag, data)));
        } catch (ToclException e) {
            throw explain(to, e);
        }
    }

    /** Waits for all but the latest {@code keep} of the sends that were started. */
    void settle(int keep) throws InterruptedException {
        while (open.size() > keep) {
            Open oldest = open.element();
            try {
                oldest.transfer.await();
            } catch (ToclException e) {
                throw explain(oldest.to, e);
            }
            open.remove();
        }
    }

    /** Stops the sends that were started, so that the caller has its memory back. */
    void abandon() {
        open.forEach(send -> send.transfer.cancel());
        open.forEach(send -> Mail.stop(send.transfer));
        open.clear();
    }

    /** Fills {@code into} with a member's next message. */
    void receive(int from, MemorySegment into) throws InterruptedException {
        Address source = hear(from);
        Envelope envelope;
        try {
            envelope = in.receiveInto(source, Mailbox.ANY_TAG, into);
        } catch (BufferTooSmallException e) {
            throw surprise(from);
        } catch (PeerLostException e) {
            throw lost(from, e);
        }
        if (envelope.tag() != tag || envelope.length() != into.byteSize()) {
            throw surprise(from, envelope.tag(), into.asSlice(0, envelope.length()));
        }
    }

    /** Like {@link #receive}, but the copy is made by this thread, and so in parallel with the other members'. */
    void receiveShared(int from, MemorySegment into) throws InterruptedException {
        try (Message message = next(from)) {
            if (message.tag() != tag || message.segment().byteSize() != into.byteSize()) {
                throw surprise(from, message.tag(), message.segment());
            }
            into.copyFrom(message.segment());
        }
    }

    /** Ends this member, and tells the others why. Any thread may call; a second call does nothing. */
    void leave(String why) {
        List<Transfer<Void>> goodbyes = new ArrayList<>();
        synchronized (this) {
            if (left) {
                return;
            }
            left = true;
        }
        MemorySegment sentence = Memory.utf8(why);
        for (int rank = 0; rank < seats.length; rank++) {
            try {
                if (met[rank]) {
                    goodbyes.add(out.sendAsync(seats[rank].in(), GOODBYE, sentence));
                }
            } catch (ToclException goneAlready) {
                // So it waits for nobody.
            }
        }
        Mail.closeQuietly(in);
        if (goodbyes.stream().allMatch(Transfer::isDone)) {
            Mail.closeQuietly(out);
        } else {
            Thread.startVirtualThread(() -> linger(goodbyes));
        }
    }

    /** Names a member in a message. */
    String name(int rank) {
        return "member " + rank + " of the group " + group;
    }

    /** A close would withdraw a goodbye that a full mailbox has not taken within {@code tocl.close.timeout}. */
    private void linger(List<Transfer<Void>> goodbyes) {
        for (Transfer<Void> goodbye : goodbyes) {
            try {
                goodbye.await();
            } catch (ToclException | InterruptedException notNeeded) {
                // Its receiver has gone too.
            }
        }
        Mail.closeQuietly(out);
    }

    private Address meet(int rank) {
        if (!met[rank]) {
            synchronized (this) {
                if (left) {
                    throw new ToclException("the group " + group + " is closed");
                }
                met[rank] = true;
            }
        }
        return seats[rank].in();
    }

    private Address hear(int from) throws InterruptedException {
        if (!heard[from]) {
            awaitFirst(from);
        }
        return seats[from].out();
    }

    private void awaitFirst(int from) throws InterruptedException {
        try {
            // The end of one mailbox travels on the same link as the other's completed sends, and so behind them.
            heard[from] = Mail.probeUnlessGone(tocl, in, seats[from].out(), meet(from), Mail.FOREVER) != null;
        } catch (PeerLostException e) {
            throw lost(from, e);
        }
        if (!heard[from]) {
            throw ended(from);
        }
    }

    private Message next(int from) throws InterruptedException {
        Address source = hear(from);
        try {
            return in.receive(source, Mailbox.ANY_TAG);
        } catch (PeerLostException e) {
            throw lost(from, e);
        }
    }

    /** Describes the next message, which is longer than the one that was due. */
    private ToclException surprise(int from) throws InterruptedException {
        Envelope next = in.probe(seats[from].out(), Mailbox.ANY_TAG);
        return next == null || next.tag() == GOODBYE ? ended(from) : surprise(from, next.tag(), Memory.EMPTY);
    }

    private ToclException surprise(int from, int theirTag, MemorySegment payload) {
        if (theirTag == GOODBYE) {
            return new PeerLostException(new String(payload.toArray(ValueLayout.JAVA_BYTE), UTF_8));
        }
        String mine = Operation.methodOf(tag);
        String theirs = Operation.methodOf(theirTag);
        return new ToclException(name(from) + " has called " + theirs
                + (theirs.equals(mine) ? " with another length, root or combiner" : " where this one called " + mine)
                + "; all members must make the same calls in the same order");
    }

    /** Turns a send's failure into its receiver's end, if that is the cause. */
    private ToclException explain(int to, ToclException failure) throws InterruptedException {
        if (failure instanceof PeerLostException e) {
            return lost(to, e);
        }
        Transfer<Void> gone = tocl.whenGone(seats[to].in());
        try {
            gone.await(INQUEST);
            return ended(to);
        } catch (ToclTimeoutException stillThere) {
            return failure;
        } finally {
            gone.cancel();
        }
    }

    private PeerLostException ended(int rank) throws InterruptedException {
        String why = goodbyeOf(rank);
        return new PeerLostException(why != null ? why : name(rank) + " has left or failed");
    }

    private PeerLostException lost(int rank, PeerLostException how) throws InterruptedException {
        String why = goodbyeOf(rank);
        return new PeerLostException(why != null ? why : name(rank) + " is lost: " + how.getMessage());
    }

    private @Nullable String goodbyeOf(int rank) throws InterruptedException {
        try {
            if (in.probe(seats[rank].out(), GOODBYE) == null) {
                return null;
            }
            try (Message goodbye = in.poll(seats[rank].out(), GOODBYE, INQUEST)) {
                return goodbye == null ? null : new String(goodbye.toByteArray(), UTF_8);
            }
        } catch (PeerLostException saidNothing) {
            return null;
        }
    }
}
