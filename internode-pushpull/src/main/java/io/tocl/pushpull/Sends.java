package io.tocl.pushpull;

import io.tocl.rail.stripe.Gauge;
import io.tocl.spi.LongMap;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The life of this side's offers: the envelope and its pushes, the pull, and the end. */
final class Sends {
    /** The most offers that one side may have open. */
    static final int MAX_OPEN = 1 << 20;

    private static final int MAX_STAGED_BYTES = 16 << 20;

    private final LongMap<Sending> open = new LongMap<>();
    private final Terms terms;
    private final StreamWriter stream;
    private final Dispatcher dispatcher;
    private long nextId;
    private long creditBytes;
    private long pushedBytes;

    Sends(Terms terms, StreamWriter stream, Dispatcher dispatcher) {
        this.terms = terms;
        this.stream = stream;
        this.dispatcher = dispatcher;
        creditBytes = terms.pushed().capacityBytes(); // until the other side says its own
    }

    boolean hasRoom() {
        return open.size() < MAX_OPEN;
    }

    void offer(Outgoing message, boolean push) {
        Span data = message.data();
        Lane lane = stream.lane();
        Sending sending = new Sending(nextId++, message);
        Gauge path = lane == null ? new Gauge(0) : lane.gauge();
        long wanted = push && sending.mayBePushedOn(lane) ? terms.push().pushBytes(path) : 0;
        sending.pushBytes = Math.clamp(creditBytes - pushedBytes, 0, Math.min(wanted, data.length()));
        sending.firstBytes = terms.push().firstBytesOf(sending.pushBytes);
        int kind = message.isConfirmed() ? Records.CONFIRMED_OFFER : Records.OFFER;
        long at = stream.records.reserve(Records.bytes(Records.header(kind, sending.firstBytes)));
        long[] words = stream.records.words();
        boolean readable = true;
        try {
            data.read(0, stream.records.memory(), at + Records.OFFER_BYTES, sending.firstBytes);
            if (!terms.push().masking()) {
                stage(sending, data);
            }
        } catch (IllegalStateException | InternalError closedOrCutShort) {
            readable = false;
            sending.firstBytes = 0;
            sending.pushBytes = 0;
        }
        int header = Records.header(kind, sending.firstBytes);
        Records.putEnvelope(words, at, header, message.source(), message.target(), message.tag());
        Words.put(words, at + Records.LENGTH, data.length());
        Words.put(words, at + Records.PUSHED, sending.pushBytes);
        stream.records.append(Records.bytes(header));

        sending.cutter.cut(sending.firstBytes);
        sending.pushEnd = sending.pushBytes;
        sending.offerEnd = stream.records.end();
        pushedBytes += sending.pushBytes;
        terms.tally().pushedBytes.addAndGet(sending.firstBytes);
        message.setTicket(sending.id);
        open.put(sending.id, sending);
        if (readable) {
            dispatcher.add(sending);
        } else {
            dispatcher.spoil(sending);
        }
    }

    boolean withdraw(Outgoing message) {
        Sending sending = open.get(message.ticket());
        if (sending == null || sending.pulled || !message.equals(sending.message)) {
            return false;
        }
        stream.control(Records.WITHDRAW, 0, sending.id);
        end(sending);
        return true;
    }

    void onPull(long id, boolean firstKept) throws MalformedFrameException {
        Sending sending = find(id);
        if (sending == null) {
            return;
        }
        if (sending.pulled) {
            throw new MalformedFrameException("a second pull of one offer");
        }
        if (sending.spoiled) {
            return; // the withdrawal is on its way
        }
        sending.pulled = true;
        sending.staged = null;
        pushedBytes -= sending.pushBytes;
        if (firstKept) {
            sending.cutter.delivered(0, sending.firstBytes);
        } else {
            sending.cutter.repeat(0, sending.firstBytes);
        }
        if (sending.hasWaitingBytes()) {
            dispatcher.add(sending);
        } else {
            dispatcher.commit(sending);
        }
    }

    void onDone(long id) throws MalformedFrameException {
        Sending sending = find(id);
        if (sending != null && !sending.pulled) {
            throw new MalformedFrameException("the end of an offer that was not pulled");
        }
        Outgoing message = sending == null ? null : end(sending);
        if (message != null) {
            message.landed();
        }
    }

    void onRefuse(long id) throws MalformedFrameException {
        Sending sending = find(id);
        Outgoing message = sending == null ? null : end(sending);
        if (sending != null && message != null) {
            if (sending.spoiled) {
                message.spoiled();
            } else {
                message.refused();
            }
        }
    }

    void onCredit(long bytes) throws MalformedFrameException {
        if (bytes < 0) {
            throw new MalformedFrameException("a negative credit");
        }
        creditBytes = bytes;
    }

    void endAll(String how) {
        for (Sending sending : open.values()) {
            Outgoing message = end(sending);
            if (message != null) {
                message.lost(how);
            }
        }
    }

    private @Nullable Sending find(long id) throws MalformedFrameException {
        if (id < 0 || id >= nextId) {
            throw new MalformedFrameException("an answer to an offer that was never made");
        }
        return open.get(id);
    }

    /** Returns its message, or null if it had ended before. */
    private @Nullable Outgoing end(Sending sending) {
        Outgoing message = sending.message;
        if (message != null) {
            open.remove(sending.id);
            pushedBytes -= sending.pulled ? 0 : sending.pushBytes;
            sending.message = null;
            sending.staged = null;
            dispatcher.onEnded(open.size());
        }
        return message;
    }

    /** Gathers a second push that the system cannot address, which a rail otherwise does after the envelope has left. */
    private static void stage(Sending sending, Span data) {
        long bytes = Math.min(sending.pushBytes, MAX_STAGED_BYTES);
        if (bytes > sending.firstBytes && !data.isDirect(Gauge.MIN_FRAGMENT_BYTES)) {
            MemorySegment copy = MemorySegment.ofArray(new byte[(int) bytes]);
            data.read(0, copy, 0, bytes);
            sending.staged = Span.of(copy);
        }
    }
}
