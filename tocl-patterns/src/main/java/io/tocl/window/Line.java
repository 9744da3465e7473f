package io.tocl.window;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Mail;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;

/**
 * A handle's connection to its {@link Session}: how it opens, and how it ends. A receive for the session's farewell is
 * always open. When that ends, in whatever way, the mailbox is closed, which fails all that waits. Any thread may call.
 */
final class Line {
    private static final List<Access> ACCESSES = List.of(Access.values());

    final Mailbox mailbox;
    final Address session;
    final long windowBytes;
    final Access access;

    private final String name;
    private final byte[] lastWords = new byte[Protocol.MAX_FAREWELL_BYTES];
    private final Transfer<Envelope> farewell;
    private volatile boolean closed;

    private Line(Mailbox mailbox, String name, Message opened) {
        this.mailbox = mailbox;
        this.name = name;
        session = opened.source();
        windowBytes = opened.segment().get(Protocol.LONG, 0);
        access = ACCESSES.get((int) opened.segment().get(Protocol.LONG, Long.BYTES));
        farewell = mailbox.receiveIntoAsync(session, Protocol.FAREWELL, MemorySegment.ofArray(lastWords));
        var _ = farewell.toCompletableFuture().whenComplete((_, _) -> mailbox.close());
    }

    static Line open(Tocl tocl, WindowKey key, Duration timeout) throws InterruptedException {
        String name = "the window at " + key.window();
        Mailbox mailbox = tocl.enroll();
        mailbox.ignoreLossesAtClose(); // a fence tells of each request that was lost
        try (Message answer = knock(tocl, mailbox, key, Deadline.in(timeout), name)) {
            if (answer.tag() != Protocol.OPENED) {
                throw new ToclException("cannot open " + name + ": " + new String(answer.toByteArray(), UTF_8));
            }
            return new Line(mailbox, name, answer);
        } catch (InterruptedException | RuntimeException e) {
            Thread.startVirtualThread(mailbox::close); // it would wait for an owner that is silent
            throw e;
        }
    }

    /** Returns what to throw for a failure on this line: the end of the window or the handle, if that is the cause. */
    ToclException explain(ToclException failure) {
        if (failure instanceof ToclTimeoutException) {
            return failure;
        }
        if (closed) {
            return new ToclException("this handle of " + name + " is closed");
        }
        if (!hasEnded(failure)) {
            return failure;
        }
        ToclException silence = Mail.failureOf(farewell);
        if (silence == null) {
            String why = new String(lastWords, Long.BYTES, lastWords.length - Long.BYTES, UTF_8);
            return new PeerLostException(name + " " + why.replace("\0", ""));
        }
        return silence instanceof PeerLostException
                ? new PeerLostException(name + " is lost: " + silence.getMessage())
                : failure;
    }

    /** Tells, after a failure, whether the session had carried out all requests up to this one before it ended. */
    boolean hasCompleted(long request, ToclException failure) {
        return hasEnded(failure)
                && Mail.failureOf(farewell) == null
                && MemorySegment.ofArray(lastWords).get(Protocol.LONG, 0) >= request;
    }

    /** Ends the session's wait for the data of a put that will not come. */
    void retract(long put) {
        inBackground(() -> mailbox.send(session, Protocol.tagOf(put), Memory.EMPTY));
    }

    /** Takes the data of a get that is no longer wanted. */
    void discard(long get) {
        inBackground(() -> mailbox.receive(session, Protocol.tagOf(get)).close());
    }

    String name() {
        return name;
    }

    void close() {
        closed = true;
        mailbox.close();
    }

    private static Message knock(Tocl tocl, Mailbox mailbox, WindowKey key, Deadline limit, String name)
            throws InterruptedException {
        try {
            mailbox.sendAsync(key.window(), Protocol.OPEN, Protocol.words(Protocol.VERSION, key.secret()));
        } catch (ToclException e) {
            throw new PeerLostException(name + " is closed or lost: " + e.getMessage());
        }
        try {
            if (Mail.probeUnlessGone(tocl, mailbox, Address.ANY, key.window(), limit.left()) == null) {
                throw new PeerLostException(name + " is closed or lost");
            }
        } catch (ToclTimeoutException e) {
            throw new ToclTimeoutException(name + " has not answered within " + limit);
        }
        return mailbox.receive(Address.ANY, Mailbox.ANY_TAG);
    }

    /** A farewell comes before any failure that the session's end causes, and a loss fails its receive at once. */
    private boolean hasEnded(ToclException failure) {
        return failure instanceof PeerLostException || farewell.isDone();
    }

    private interface Chore {
        void run() throws InterruptedException;
    }

    private static void inBackground(Chore chore) {
        Thread.startVirtualThread(() -> {
            try {
                chore.run();
            } catch (ToclException | InterruptedException lineHasEnded) {
                // Then the session waits for nothing.
            }
        });
    }
}
