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
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A member's messages to and from the others, by rank. Only the thread in the operation calls, but for {@link #leave}.
 *
 * <p>No receive waits for a member that is gone. The library reports a lost process. A member that fails or leaves
 * says goodbye to each that it has dealt with, behind its data, and so that receive gets the goodbye. Only the wait for
 * a member's very first message needs {@link Tocl#whenGone}; all later ones are a plain blocking receive.
 *
 * <p>There are two mailboxes, so that a member can refuse all data at once while its goodbye still waits for room.
 *
 * <p>A member that fails cancels its open sends, and may catch one but not the next. Serials keep the receiver from
 * taking the next for it, and from passing wrong data to members that would then succeed.
 */
final class Wire {
    /** Its payload is the sentence that says why. */
    private static final int GOODBYE = 0;

    /** Fewer than there are serials. */
    private static final int MAX_OPEN_SENDS = 8;
    /** How often a send that waits looks whether another thread has closed this member. */
    private static final Duration GLANCE = Duration.ofMillis(250);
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

    private final byte[] sent;
    private final byte[] received;
    private final Deque<Open> open = new ArrayDeque<>();
    private volatile boolean left;
    private int tag;

    Wire(Tocl tocl, String group, Mailbox in, Mailbox out, List<Seat> seats) {
        this.tocl = tocl;
        this.group = group;
        this.in = in;
        this.out = out;
        this.seats = seats.toArray(Seat[]::new);
        heard = new boolean[seats.size()];
        met = new boolean[seats.size()];
        sent = new byte[seats.size()];
        received = new byte[seats.size()];
    }

    /** Sets the tag that the next operation's messages have in both directions. */
    void begin(int operationTag) {
        tag = operationTag;
    }

    /** Sends, and waits until the data may be changed. */
    void send(int to, MemorySegment data) throws InterruptedException {
        if (post(to, data)) {
            await(open.getLast());
            open.removeLast();
        }
    }

    /** Gives a loan to a member on this host. */
    void give(int to, Loan loan) throws InterruptedException {
        int serialTag = Operation.withSerial(tag, sent[to]++);
        while (true) {
            try {
                out.send(meet(to), serialTag, loan, GLANCE);
                return;
            } catch (ToclTimeoutException stillFull) {
                checkNotLeft();
            } catch (ToclException e) {
                throw explain(to, e);
            }
        }
    }

    /** Starts a send, and tells whether it is still open. Then the data must stay unchanged up to a {@link #settle}. */
    boolean post(int to, MemorySegment data) throws InterruptedException {
        settle(MAX_OPEN_SENDS - 1);
        try {
            Transfer<Void> transfer = out.sendAsync(meet(to), Operation.withSerial(tag, sent[to]++), data);
            if (transfer.isDone()) {
                transfer.await();
                return false;
            }
            return open.add(new Open(to, transfer));
        } catch (ToclException e) {
            throw explain(to, e);
        }
    }

    /** Waits for all but the latest {@code keep} of the sends that were started. */
    void settle(int keep) throws InterruptedException {
        while (open.size() > keep) {
            await(open.getFirst());
            open.removeFirst();
        }
    }

    /** Stops the sends that were started, so that the caller has its memory back. */
    void abandon() {
        open.reversed().forEach(send -> send.transfer.cancel());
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
        if (envelope.tag() != due(from) || envelope.length() != into.byteSize()) {
            throw surprise(from, envelope.tag(), into.asSlice(0, envelope.length()));
        }
        received[from]++;
    }

    /** Like {@link #receive}, but the copy is made by this thread, and so in parallel with the other members'. */
    void receiveShared(int from, MemorySegment into) throws InterruptedException {
        try (Message message = next(from)) {
            if (message.tag() != due(from) || message.segment().byteSize() != into.byteSize()) {
                throw surprise(from, message.tag(), message.segment());
            }
            received[from]++;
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
        in.close();
        if (goodbyes.stream().allMatch(Transfer::isDone)) {
            out.close();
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
        out.close();
    }

    private void await(Open send) throws InterruptedException {
        while (true) {
            try {
                send.transfer.await(GLANCE);
                return;
            } catch (ToclTimeoutException notTakenYet) {
                checkNotLeft();
            } catch (ToclException e) {
                throw explain(send.to, e);
            }
        }
    }

    private int due(int from) {
        return Operation.withSerial(tag, received[from]);
    }

    private void checkNotLeft() {
        if (left) {
            throw new ToclException("the group " + group + " is closed");
        }
    }

    private Address meet(int rank) {
        if (!met[rank]) {
            synchronized (this) {
                checkNotLeft();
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

    private ToclException surprise(int from, int theirTag, MemorySegment payload) throws InterruptedException {
        if (theirTag == GOODBYE) {
            return new PeerLostException(new String(payload.toArray(ValueLayout.JAVA_BYTE), UTF_8));
        }
        if (!Operation.haveSameSerial(theirTag, due(from))) {
            return ended(from);
        }
        String mine = Operation.methodOf(tag);
        String theirs = Operation.methodOf(theirTag);
        return new ToclException(name(from) + " has called " + theirs
                + (theirs.equals(mine) ? " with another length, root or combiner" : " where this one called " + mine)
                + "; all members must make the same calls in the same order");
    }

    /** Turns a send's failure into its receiver's end, if that is the cause. */
    private ToclException explain(int to, ToclException failure) throws InterruptedException {
        checkNotLeft();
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
