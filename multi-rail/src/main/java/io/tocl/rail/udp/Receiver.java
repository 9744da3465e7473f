package io.tocl.rail.udp;

import io.tocl.rail.PathListener;
import java.net.ProtocolException;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Puts the stream in order. Bytes that arrive in order stay where the socket put them until they are delivered; only
 * those behind a gap are copied. {@link #deliver} changes nothing that a sending thread reads.
 */
final class Receiver implements Comparator<Stretch> {
    private static final int MAX_STRETCHES = 4096;
    private static final int MAX_PIECES = 64;

    private final Tape tape;
    private final FrameReader frames;
    private final PriorityQueue<Stretch> early = new PriorityQueue<>(1, this);
    /** The one of those that was added last, which the next datagram is likely to extend. */
    private @Nullable Stretch latest;

    /** Where the bytes after {@link #delivered} lie in the batch: start, length, start and so on. */
    private final char[] pieces = new char[2 * MAX_PIECES];

    private int piecesEnd;
    private boolean taped;
    private long delivered;
    private long received;

    Receiver(Commons commons) {
        tape = new Tape(commons.pages);
        frames = new FrameReader(commons.large);
    }

    /** Returns how much of the stream has arrived without a gap. */
    long received() {
        return received;
    }

    boolean hasGaps() {
        return latest != null;
    }

    /** Tells whether more bytes are sure to be on their way. */
    boolean isWithinFrame() {
        return hasGaps() || frames.isWithinFrame();
    }

    /** Takes bytes within the window, and returns false if it has no room to note them. */
    boolean add(long offset, Buffer batch, int at, int bytes) {
        long end = offset + bytes;
        if (end <= received) {
            return true;
        }
        if (offset == received && !taped && piecesEnd < pieces.length) {
            pieces[piecesEnd++] = (char) at;
            pieces[piecesEnd++] = (char) bytes;
            received = end;
            return true;
        }
        long start = Math.max(offset, received);
        if (start == received) {
            advance(end);
        } else if (latest != null && latest.end == start) {
            latest.end = end;
        } else if (early.size() < MAX_STRETCHES) {
            latest = new Stretch(start, end);
            early.add(latest);
        } else {
            return false;
        }
        if (!taped) {
            taped = true;
            tape.release(delivered, true);
        }
        tape.write(start, batch.memory, at + start - offset, (int) (end - start));
        return true;
    }

    /** Reports all that is in order, before the batch is used again. */
    void deliver(Buffer batch, PathListener listener) throws ProtocolException {
        for (int i = 0; i < piecesEnd; i += 2) {
            frames.read(batch, pieces[i], pieces[i + 1], listener);
            delivered += pieces[i + 1];
        }
        piecesEnd = 0;
        while (delivered < received) {
            int step = Tape.step(delivered, received - delivered);
            frames.read(tape.page(delivered), Tape.within(delivered), step, listener);
            delivered += step;
        }
        frames.flush(listener);
        if (taped) {
            taped = hasGaps();
            tape.release(delivered, !taped);
        }
    }

    /** Reports nothing more, also if {@link #deliver} is under way. */
    void stop() {
        frames.stop();
    }

    long heldBytes() {
        return tape.heldBytes();
    }

    @Override
    public int compare(Stretch a, Stretch b) {
        return Long.compare(a.start, b.start);
    }

    private void advance(long end) {
        received = end;
        for (Stretch next = early.peek(); next != null && next.start <= received; next = early.peek()) {
            received = Math.max(received, early.remove().end);
            latest = latest != null && latest.start <= received ? early.peek() : latest;
        }
    }
}
