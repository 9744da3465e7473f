package io.tocl.pushpull;

import io.tocl.spi.Landing;
import io.tocl.spi.LinkListener;
import io.tocl.spi.LongMap;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The life of the other side's offers. Every piece of a fragment is checked against its offer anew, and only the polling
 * thread ends a pulled offer. So a late duplicate never touches memory that has gone back to its owner.
 */
final class Receives {
    /** Memory in shorter pieces is cheaper to fill by a copy than by a system call for each. */
    private static final int MIN_PLACED_BYTES = 8192;

    /** A copy this long is worth sending the pull first, even if more records wait in the frame. */
    private static final int MASKED_COPY_BYTES = 4096;

    private static final int MAX_PUSHED_BYTES = 1 << 30;

    private final LongMap<Receiving> open = new LongMap<>();
    private final Terms terms;
    private final LinkListener listener;
    private final StreamWriter stream;
    private final Runnable onAnswer;
    private long nextId;

    Receives(Terms terms, LinkListener listener, StreamWriter stream, Runnable onAnswer) {
        this.terms = terms;
        this.listener = listener;
        this.stream = stream;
        this.onAnswer = onAnswer;
    }

    void onOffer(int header, int tag, MemorySegment buffer, long at, long nowNs) throws MalformedFrameException {
        int firstBytes = Records.payloadBytes(header);
        long length = Words.get(buffer, at + Records.LENGTH);
        long pushBytes = Words.get(buffer, at + Records.PUSHED);
        if (pushBytes < firstBytes || length < pushBytes || open.size() >= Sends.MAX_OPEN) {
            throw new MalformedFrameException("an offer with impossible lengths, or one too many");
        }
        Receiving message = new Receiving(this, nextId++, length);
        open.put(message.id, message);
        message.landing = listener.onOffer(
                Words.get(buffer, at + Records.SOURCE),
                Words.get(buffer, at + Records.TARGET),
                tag,
                length,
                Records.kind(header) == Records.CONFIRMED_OFFER,
                message);
        if (message.ended) {
            return;
        }
        if (message.into == null) {
            message.reservedBytes = terms.pushed().reserve((int) Math.min(pushBytes, MAX_PUSHED_BYTES));
            message.firstKept = message.reservedBytes >= firstBytes;
        } else if (terms.push().masking() && firstBytes >= MASKED_COPY_BYTES) {
            stream.transmit(nowNs);
        }
        if (!message.firstKept) {
            terms.tally().droppedBytes.addAndGet(firstBytes);
        } else if (firstBytes > 0 && store(message, 0, buffer, at + Records.OFFER_BYTES, firstBytes)) {
            message.assembly.add(0, firstBytes);
        }
    }

    /** Pulls, or with null refuses. Any thread may call, with or without the link's lock. */
    void answer(Receiving message, @Nullable Span into) {
        listener.lock().lock();
        try {
            if (message.ended || message.into != null) {
                return;
            }
            if (into == null) {
                end(message, Records.REFUSE);
                onAnswer.run();
                return;
            }
            message.into = into;
            stream.control(Records.PULL, message.firstKept ? 1 : 0, message.id);
            if (!terms.push().masking()) {
                movePushed(message, into);
            }
            onAnswer.run();
            movePushed(message, into);
        } finally {
            listener.lock().unlock();
        }
    }

    void onGo(long id) throws MalformedFrameException {
        Receiving message = find(id);
        if (message != null) {
            commit(message);
            landIfComplete(message);
        }
    }

    void onWithdraw(long id) throws MalformedFrameException {
        Receiving message = find(id);
        Landing landing = message == null ? null : end(message, Records.REFUSE);
        if (landing != null) {
            landing.withdrawn();
        }
    }

    /** Decides what becomes of a fragment whose head has arrived. */
    void onFragment(Arrival arrival, long id, long offset, int bytes) throws MalformedFrameException {
        Receiving message = open.get(id);
        if (id < 0 || (message != null && !message.assembly.contains(offset, bytes))) {
            throw new MalformedFrameException("a fragment outside its message");
        }
        if (message != null && (arrival.flags & Frames.PULLED) != 0) {
            commit(message);
        }
        arrival.start = message == null ? 0 : offset;
        arrival.next = arrival.start;
        arrival.end = arrival.start + bytes;
        arrival.kept = message == null ? id < nextId : message.into != null || arrival.end <= message.reservedBytes;
        arrival.message = arrival.kept ? message : null;
        if (!arrival.kept) {
            terms.tally().droppedBytes.addAndGet(bytes);
        }
        if (message == null || message.into == null) {
            arrival.flags |= Frames.PROMPT; // no end of the offer will carry the receipt soon
        }
    }

    @Nullable
    MemorySegment place(Arrival arrival) {
        Receiving message = arrival.message;
        if (message == null || message.into == null || message.pushed != null || message.into.isMapped()) {
            return null;
        }
        long left = arrival.end - arrival.next;
        MemorySegment piece = message.into.piece(arrival.next, left);
        return piece.isNative() && piece.byteSize() >= Math.min(left, MIN_PLACED_BYTES) ? piece : null;
    }

    void onBody(Arrival arrival, MemorySegment buffer, long offset, int bytes) {
        if (arrival.message != null && !arrival.message.ended) {
            store(arrival.message, arrival.next, buffer, offset, bytes);
        }
    }

    /** Counts a fragment whose last byte has arrived, and returns the offer that it belongs to. */
    @Nullable
    Receiving count(Arrival arrival) {
        Receiving message = arrival.message;
        arrival.message = null;
        if (message != null && !message.ended) {
            arrival.kept = message.assembly.add(arrival.start, arrival.end - arrival.start);
        }
        return message;
    }

    void landIfComplete(Receiving message) {
        Span into = message.into;
        if (into == null || !message.committed || !message.assembly.isComplete()) {
            return;
        }
        if (!movePushed(message, into)) {
            spoil(message);
            return;
        }
        Landing landing = end(message, Records.DONE);
        if (landing != null) {
            landing.landed();
        }
    }

    void endAll() {
        for (Receiving message : open.values()) {
            Landing landing = message.ended ? null : end(message, Records.REFUSE);
            if (landing != null) {
                landing.lost();
            }
        }
    }

    private static void commit(Receiving message) throws MalformedFrameException {
        if (message.into == null) {
            throw new MalformedFrameException("an answer to a pull that was never sent");
        }
        message.committed = true;
    }

    private @Nullable Receiving find(long id) throws MalformedFrameException {
        if (id < 0 || id >= nextId) {
            throw new MalformedFrameException("news of an offer that was never made");
        }
        return open.get(id);
    }

    /** Copies bytes to where they belong by now. Returns false if that has ended the offer. */
    private boolean store(Receiving message, long offset, MemorySegment from, long fromOffset, int bytes) {
        Span into = message.into;
        if (into == null) {
            int end = (int) offset + bytes;
            byte[] pushed = message.pushed == null ? new byte[end] : message.pushed;
            if (pushed.length < end) {
                pushed = Arrays.copyOf(pushed, Math.clamp(4L * pushed.length, end, message.reservedBytes));
            }
            message.pushed = pushed;
            MemorySegment.copy(from, fromOffset, MemorySegment.ofArray(pushed), offset, bytes);
            return true;
        }
        boolean stored = movePushed(message, into) && write(into, offset, from, fromOffset, bytes);
        if (!stored) {
            spoil(message);
        }
        return stored;
    }

    /**
     * Empties the pushed buffer into the receiver's memory, gaps and all, so it must precede any other write there.
     * Returns false if that memory is closed; the polling thread finds so again, and reports it.
     */
    private boolean movePushed(Receiving message, Span into) {
        byte[] pushed = message.pushed;
        if (pushed != null && !write(into, 0, MemorySegment.ofArray(pushed), 0, pushed.length)) {
            return false;
        }
        dropPushed(message);
        return true;
    }

    private static boolean write(Span into, long offset, MemorySegment from, long fromOffset, int bytes) {
        try {
            into.write(offset, from, fromOffset, bytes);
            return true;
        } catch (IllegalStateException | InternalError closedOrCutShort) {
            return false;
        }
    }

    private void dropPushed(Receiving message) {
        message.pushed = null;
        if (message.reservedBytes > 0) {
            terms.pushed().release(message.reservedBytes);
            message.reservedBytes = 0;
        }
    }

    private void spoil(Receiving message) {
        Landing landing = end(message, Records.REFUSE);
        if (landing != null) {
            landing.spoiled();
        }
    }

    private @Nullable Landing end(Receiving message, int answer) {
        Landing landing = message.landing;
        open.remove(message.id);
        dropPushed(message);
        message.ended = true;
        message.into = null;
        message.landing = null;
        stream.control(answer, 0, message.id);
        return landing;
    }
}
