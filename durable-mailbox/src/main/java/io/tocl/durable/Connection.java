package io.tocl.durable;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The frames from one queue of an outbox to one incarnation of its inbox. Only the forwarder's thread uses it. */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class Connection {
    /** A frame takes no more entries once it has this much. */
    private static final int FRAME_BYTES = 128 << 10;

    private static final int LEAST_LENT_BYTES = 16 << 10;
    private static final int WINDOW_FRAMES = 16;

    /** After this many messages at a go, the senders count as busy. */
    private static final int BUSY_MESSAGES = 16;

    /** How long busy senders are left to fill a frame. Each frame costs both ends a wake-up, and the inbox a sync. */
    private static final Duration LINGER = Duration.ofMillis(2);

    /** How often a silent inbox is checked for being closed. */
    private static final Duration CHECK = Duration.ofMillis(50);

    /** A frame that is not confirmed. Once it is, the messages from its place to just before {@code to} are. */
    private record Sent(Cursor.Place place, int to) {}

    private final Tocl tocl;
    private final Address inbox;
    private final Store store;
    private final Cursor cursor;
    private final Runnable onStored;
    private final byte[] source;
    private final Mailbox mailbox;
    private final Transfer<Void> gone;
    private final Deque<Sent> unconfirmed = new ArrayDeque<>();
    private ByteBuffer frame = Disk.buffer(0);

    /** The first message that was read and is not yet in a frame that was sent. */
    private Cursor.@Nullable Place unsent;

    private long previous;

    /** Whether the last frame ended for want of messages. */
    private boolean caughtUp;

    /** Starts at 1, so that little is sent in vain to an inbox that is still full. */
    private int window = 1;

    Connection(Tocl tocl, Address inbox, Store store, Cursor cursor, Runnable onStored) {
        this.tocl = tocl;
        this.inbox = inbox;
        this.store = store;
        this.cursor = cursor;
        this.onStored = onStored;
        source = new Source(store.identity().id(), store.identity().name()).toBytes();
        gone = tocl.whenGone(inbox);
        mailbox = tocl.enroll();
        mailbox.ignoreLossesAtClose(); // what was not delivered is still in the outbox
    }

    /** Ends only by throwing. */
    void forward() throws IOException, InterruptedException {
        int atThisGo = 0;
        while (true) {
            int sent = sendNext();
            atThisGo += sent;
            // To follow busy senders closely would make many small frames.
            if (sent > 0 && (!caughtUp || atThisGo < BUSY_MESSAGES)) {
                continue;
            }
            if (atThisGo >= BUSY_MESSAGES) {
                Thread.sleep(LINGER);
                takeReplies(Duration.ZERO);
            } else if (!unconfirmed.isEmpty()) {
                takeReplies(CHECK);
            } else {
                long ticket = store.stock.readable.arm();
                if (sendNext() == 0) {
                    store.stock.readable.await(ticket);
                }
            }
            atThisGo = 0;
        }
    }

    /** Returns where the next connection must start, or null if that is where the cursor is. */
    Cursor.@Nullable Place firstUnconfirmed() {
        return unconfirmed.isEmpty() ? unsent : unconfirmed.getFirst().place;
    }

    void close() {
        gone.cancel();
        mailbox.close();
    }

    /** Sends a frame of small messages, or one large message, and returns how many. */
    private int sendNext() throws IOException, InterruptedException {
        if (!advance()) {
            return 0;
        }
        Cursor.Place first = cursor.place();
        unsent = first;
        caughtUp = false;
        if (Entries.isLarge(cursor.bytes(), cursor.at())) {
            sendLarge(first);
            unsent = null;
            return 1;
        }
        begin(Math.max(FRAME_BYTES, Entries.size(cursor.bytes(), cursor.at())));
        int count = 0;
        long last;
        do {
            last = Entries.sequence(cursor.bytes(), cursor.at());
            frame.put(cursor.bytes().array(), cursor.at(), Entries.size(cursor.bytes(), cursor.at()));
            count++;
        } while (count < Entries.MOST_COUNT && advanceWithin(first, count));
        send(Frames.ENTRIES, count, new Sent(first, first.ordinal() + count));
        previous = last;
        unsent = null;
        return count;
    }

    /** Moves to the next message. What comes before damage is confirmed before that is thrown. */
    private boolean advance() throws IOException, InterruptedException {
        try {
            return cursor.next();
        } catch (Damage damage) {
            awaitUnconfirmed(0);
            throw damage;
        }
    }

    /** Moves to the next message if that can join the frame. */
    private boolean advanceWithin(Cursor.Place first, int count) throws IOException {
        try {
            caughtUp = !cursor.next();
            if (caughtUp) {
                return false;
            }
        } catch (Damage _) {
            return false; // it is met again after this frame
        }
        boolean joins = cursor.segment() == first.segment()
                && cursor.ordinal() == first.ordinal() + count
                && !Entries.isLarge(cursor.bytes(), cursor.at())
                && frame.position() + Entries.size(cursor.bytes(), cursor.at()) <= FRAME_BYTES;
        if (!joins) {
            cursor.returnTo(cursor.place());
        }
        return joins;
    }

    private void sendLarge(Cursor.Place place) throws IOException, InterruptedException {
        long sequence = Entries.sequence(cursor.bytes(), cursor.at());
        int tag = Entries.tag(cursor.bytes(), cursor.at());
        long length = Entries.length(cursor.bytes(), cursor.at());
        long salt = Entries.salt(cursor.bytes(), cursor.at());
        try (LargeFile file = new LargeFile(place.segment().largeFile(place.ordinal()), length, salt)) {
            while (file.hasMore()) {
                begin(Frames.PART_HEADER_BYTES + LargeFile.PART_BYTES);
                frame.putLong(sequence).putLong(length).putLong(file.offset());
                frame.position(frame.position() + file.readPart(frame.array(), frame.position()));
                send(Frames.PART, tag, new Sent(place, place.ordinal() + (file.hasMore() ? 0 : 1)));
            }
            previous = sequence;
        } catch (Damage damage) {
            awaitUnconfirmed(0);
            store.stock.giveUp(place.segment(), place.ordinal(), place.ordinal() + 1, damage);
            onStored.run();
        }
    }

    private void begin(int bodyBytes) {
        int bytes = Frames.SOURCE_AT + source.length + bodyBytes;
        if (frame.capacity() < bytes) {
            frame = Disk.buffer(bytes);
        }
        Frames.begin(frame, source, previous);
    }

    private void send(int kind, int number, Sent sent) throws InterruptedException {
        awaitUnconfirmed(window - 1);
        frame.putInt(Frames.NUMBER_AT, number);
        MemorySegment bytes = MemorySegment.ofArray(frame.array()).asSlice(0, frame.position());
        // Within a host, a loan does not keep this thread spinning until the inbox's thread has woken and pulled.
        List<Loan> copy =
                kind != Frames.ENTRIES || bytes.byteSize() < LEAST_LENT_BYTES ? List.of() : tocl.share(bytes, 1);
        if (copy.isEmpty()) {
            mailbox.send(inbox, kind, bytes);
        } else {
            try (Loan loan = copy.getFirst()) {
                mailbox.send(inbox, kind, loan);
            }
        }
        unconfirmed.add(sent);
    }

    private void awaitUnconfirmed(int most) throws InterruptedException {
        while (unconfirmed.size() > most) {
            takeReplies(CHECK);
        }
    }

    private void takeReplies(Duration wait) throws InterruptedException {
        boolean wasGone = gone.isDone();
        for (Duration left = wait; !unconfirmed.isEmpty(); left = Duration.ZERO) {
            try (Message message = mailbox.poll(inbox, Frames.REPLY, left)) {
                if (message == null) {
                    break;
                }
                onReply(Frames.Reply.read(message.toByteArray()));
            }
        }
        if (wasGone) {
            throw new ToclException("it is down");
        }
    }

    private void onReply(Frames.Reply reply) {
        for (int left = Math.min(reply.frames(), unconfirmed.size()); left > 0; left--) {
            Sent sent = unconfirmed.getFirst();
            store.stock.acknowledge(sent.place.segment(), sent.place.ordinal(), sent.to);
            unconfirmed.removeFirst();
            window = WINDOW_FRAMES;
            onStored.run();
        }
        if (!reply.refusal().isEmpty()) {
            throw new ToclException("it refuses: " + reply.refusal());
        }
    }
}
