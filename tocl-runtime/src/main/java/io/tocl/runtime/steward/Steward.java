package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Spawned;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.os.Log;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.mail.Services;
import io.tocl.runtime.waiting.Deadline;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;

/**
 * Answers the letters to one process. It waits with a probe, not with a thread: a waiting thread would take turns at
 * polling, and pass on the messages that the user's threads otherwise fetch themselves. Any thread may call.
 */
public final class Steward implements Services {
    /** How long children get to end when their process closes. */
    private static final long MAX_GRACE_NS = 2_000_000_000;

    private static final int MAX_LETTER_BYTES = 2 * Letter.MAX_BODY_BYTES;
    private static final int LETTERS_PER_TIDYING = 64;

    private final Office office;
    private final Offers offers;
    private final Reports reports;

    /** Only the thread that is answering touches it, and each starts the next. */
    private long letters;

    /** Makes one that offers nothing yet. */
    public Steward(Tocl tocl, Office office) {
        this.office = office;
        offers = new Offers(tocl, office);
        reports = new Reports(tocl, office);
    }

    /** Returns what this process offers. */
    public Offers offers() {
        return offers;
    }

    /** Returns the way to other processes' counters. */
    public Reports reports() {
        return reports;
    }

    @Override
    public void serve(Mailbox desk) {
        Thread.ofVirtual().name("tocl-steward").start(() -> answerAll(desk));
    }

    @Override
    public Spawned spawn(Address parent, Address process, String entryPoint, byte[] argument, Duration timeout)
            throws InterruptedException {
        return Spawning.spawn(office, parent, process, entryPoint, argument, timeout);
    }

    /** Ends the children. */
    public void close(long timeoutNs) {
        offers.close(Deadline.in(Math.min(timeoutNs, MAX_GRACE_NS)));
    }

    /** Sends without waiting, so that a frozen caller holds up no other. Returns false if the letter cannot go. */
    static boolean tell(Office office, Address to, int tag, List<String> texts) {
        try {
            office.steward().sendAsync(to, tag, MemorySegment.ofArray(Letter.of(texts)));
            return true;
        } catch (ToclException gone) {
            return false;
        }
    }

    private void answerAll(Mailbox desk) {
        try {
            for (Envelope next = desk.probe(Address.ANY, Mailbox.ANY_TAG);
                    next != null;
                    next = desk.probe(Address.ANY, Mailbox.ANY_TAG)) {
                fetch(desk, next);
                if (++letters % LETTERS_PER_TIDYING == 0) {
                    forgetLostCallers(desk);
                }
            }
            var _ = desk.probeAsync(Address.ANY, Mailbox.ANY_TAG)
                    .toCompletableFuture()
                    .thenRun(() -> serve(desk));
        } catch (ToclException | InterruptedException closed) {
            // The process is leaving.
        }
    }

    /** A long letter may still be on its way, and its sender may freeze, so nothing waits for it. */
    private void fetch(Mailbox desk, Envelope next) throws InterruptedException {
        if (next.length() > MAX_LETTER_BYTES) {
            drop(desk, next);
            return;
        }
        byte[] bytes = new byte[(int) next.length()];
        Transfer<Envelope> letter = desk.receiveIntoAsync(next.source(), next.tag(), MemorySegment.ofArray(bytes));
        var _ = letter.toCompletableFuture().thenRun(() -> answer(next.source(), next.tag(), bytes));
    }

    private static void drop(Mailbox desk, Envelope noLetter) throws InterruptedException {
        try (Message _ = desk.poll(noLetter.source(), noLetter.tag(), Duration.ofSeconds(1))) {
            Log.warn("ToCL's steward drops a message of " + noLetter.length() + " bytes from " + noLetter.source());
        } catch (PeerLostException gone) {
            // So is its message.
        }
    }

    private void answer(Address from, int tag, byte[] bytes) {
        try {
            switch (tag) {
                case Letter.SPAWN -> offers.start(new Birth(Letter.read(bytes), from));
                case Letter.REPORT -> tell(office, from, Letter.REPORT, reports.own());
                case Letter.FILLER -> {}
                default -> throw new ToclException("its steward knows no letter with the tag " + tag);
            }
        } catch (ToclException e) {
            tell(office, from, Letter.REFUSED, List.of(Letter.shorten(String.valueOf(e.getMessage()))));
        }
    }

    private static void forgetLostCallers(Mailbox desk) throws InterruptedException {
        try {
            desk.flush(Duration.ZERO);
        } catch (ToclException unheard) {
            // Those who left without their answer do not need it.
        }
    }
}
