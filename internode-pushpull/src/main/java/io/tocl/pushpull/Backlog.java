package io.tocl.pushpull;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The pulled messages with bytes to send that are pinned to one rail, or to none. They take turns fragment by fragment,
 * so a short one does not wait for a long one.
 */
final class Backlog {
    /** The end is planned for only when there are no more messages than this. */
    private static final int PLANNED_MESSAGES = 16;

    private static final long PLENTY_BYTES = 1L << 40;

    final int rail;

    private final ArrayDeque<Sending> messages = new ArrayDeque<>();

    Backlog(int rail) {
        this.rail = rail;
    }

    void add(Sending sending) {
        if (!sending.queued) {
            sending.queued = true;
            messages.addLast(sending);
        }
    }

    /** Returns the message whose turn it is. */
    @Nullable
    Sending first() {
        while (!messages.isEmpty() && !messages.getFirst().hasWaitingBytes()) {
            messages.removeFirst().queued = false;
        }
        return messages.peekFirst();
    }

    void endTurn() {
        messages.addLast(messages.removeFirst());
    }

    long waitingBytes() {
        if (messages.size() > PLANNED_MESSAGES) {
            return PLENTY_BYTES;
        }
        long bytes = 0;
        for (Sending sending : messages) {
            bytes += sending.hasWaitingBytes() ? Math.min(sending.cutter.waitingBytes(), PLENTY_BYTES) : 0;
        }
        return bytes;
    }

    /** Drops the messages that have ended, if it has more than so many. */
    void trim(int mostMessages) {
        if (messages.size() > mostMessages) {
            messages.removeIf(sending -> sending.message == null);
        }
    }
}
