package io.tocl.runtime.mail;

import io.tocl.os.Copier;
import io.tocl.runtime.events.Events;
import io.tocl.runtime.waiting.Signal;
import io.tocl.spi.Block;
import io.tocl.spi.Link;
import io.tocl.spi.LongMap;
import io.tocl.spi.Outgoing;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.SequencedSet;

/**
 * Everything that goes out to one peer, in order and within its credit. The peer's lock guards it.
 *
 * <p>Sends wait here only for the link or for credit, and both come back whatever the mailboxes over there do. A full
 * mailbox instead gets envelopes, and its senders wait for their pulls. So it holds up nobody else.
 */
final class Uplink {
    /** How much may be sent beyond the last credit. It bounds what a full mailbox gets before its pause takes hold. */
    static final long WINDOW_BYTES = 4L << 20;

    private final long process;
    private final Link link;
    private final Copier copier;
    private final int firstWholeLimit;
    /** Bounded by the open sends of the mailboxes. */
    private final SequencedSet<Send> backlog = new LinkedHashSet<>();
    /** Bounded by the window, since credit waits until this is empty, and by the mailboxes that are watched. */
    private final Queue<Control> controls = new ArrayDeque<>();

    private final LongMap<Boolean> paused = new LongMap<>();
    private final Map<Signal, Long> flushes = new HashMap<>();
    private long sent;
    private long sentMessages;
    private long sentBytes;
    private long creditStalls;
    private long fullStalls;

    /** The credit at which sends last began to wait. */
    private long stalledAt = -1;

    private long credited;
    private long flushAsked;
    private boolean flushDue;
    private long creditToGive;
    private long creditGiven;
    private boolean closing;
    private boolean closed;

    Uplink(long process, Link link, Copier copier) {
        this.process = process;
        this.copier = copier;
        this.link = link;
        firstWholeLimit = link.wholeLimit();
    }

    /** Returns what a message takes of the window. */
    static long cost(long length) {
        return Math.min(length, Link.MAX_WHOLE_BYTES) + Arrival.OVERHEAD_BYTES;
    }

    Link link() {
        return link;
    }

    boolean isClosing() {
        return closing;
    }

    long credited() {
        return credited;
    }

    void count(String prefix, Map<String, Long> counters) {
        counters.put(prefix + "sent.messages", sentMessages);
        counters.put(prefix + "sent.bytes", sentBytes);
        counters.put(prefix + "waiting.sends", (long) backlog.size());
        counters.put(prefix + "uncredited.bytes", sent - credited);
        counters.put(prefix + "credit.stalls", creditStalls);
        counters.put(prefix + "full.stalls", fullStalls);
    }

    boolean trySend(Trail trail, long source, long target, int tag, MemorySegment data) {
        long length = data.byteSize();
        long at = claim(target, length);
        if (at < 0) {
            return false;
        }
        copier.copy(data, 0, link.buffer(), at, length);
        commit(trail, source, target, tag, length);
        return true;
    }

    boolean trySend(Trail trail, long source, long target, int tag, byte[] data) {
        long at = claim(target, data.length);
        if (at < 0) {
            return false;
        }
        if (data.length < Copier.MIN_BULK_BYTES) {
            MemorySegment.copy(data, 0, link.buffer(), ValueLayout.JAVA_BYTE, at, data.length);
        } else {
            copier.copy(MemorySegment.ofArray(data), 0, link.buffer(), at, data.length);
        }
        commit(trail, source, target, tag, data.length);
        return true;
    }

    boolean tryGive(Trail trail, long source, long target, int tag, Block block, long length) {
        if (!isClear(target) || !link.canGive(block) || !link.give(source, target, tag, block, length)) {
            return false;
        }
        charge(trail, length);
        return true;
    }

    void submit(Send send) {
        if (!backlog.isEmpty() || !start(send)) {
            backlog.add(send);
        }
    }

    boolean withdraw(Send send) {
        if (backlog.remove(send)) {
            advance(); // the next may need less room
            return true;
        }
        return !closed && send.ticket() != Send.NO_TICKET && link.withdraw(send);
    }

    void onControl(int kind, long word) {
        switch (kind) {
            case Control.CREDIT -> onCredit(word);
            case Control.PAUSE -> {
                paused.put(word, true);
                fullStalls++;
                Events.stall(process, Events.NO_RAIL, "a mailbox is full");
            }
            case Control.RESUME -> paused.remove(word);
            default -> throw new IllegalStateException("it sent a control message of the unknown kind " + kind);
        }
        advance();
    }

    void send(Control control) {
        controls.add(control);
        advance();
    }

    /** If this credit is the last, the link is closed once it is out. */
    void giveCredit(long received, boolean last) {
        creditToGive = received;
        closing |= last;
        advance();
    }

    /** Asks the peer to confirm all that was sent, unless it has been asked for {@code mark}. */
    void askForCredit(long mark) {
        if (mark > credited && mark > flushAsked) {
            flushAsked = sent;
            flushDue = true;
            advance();
        }
    }

    /** Sets the signal once {@code mark} is credited or the peer is lost. */
    void watch(long mark, Signal signal) {
        flushes.put(signal, mark);
    }

    void unwatch(Signal signal) {
        flushes.remove(signal);
    }

    /** Fails what waits, because the link has ended. */
    void onLost(String how) {
        closed = true;
        controls.clear();
        while (!backlog.isEmpty()) {
            backlog.removeFirst().lost(how);
        }
        wakeFlushes(Long.MAX_VALUE);
    }

    /** Sends what has waited, as far as there is room. */
    void advance() {
        if (closed || !sendControls()) {
            return;
        }
        if (closing) {
            closed = true;
            link.close();
            return;
        }
        while (!backlog.isEmpty() && start(backlog.getFirst())) {
            backlog.removeFirst();
        }
    }

    private void onCredit(long count) {
        if (count < credited || count > sent) {
            throw new IllegalStateException("it gave credit for messages that were not sent");
        }
        credited = count;
        if (!flushes.isEmpty()) {
            wakeFlushes(count);
        }
    }

    private boolean sendControls() {
        for (Control next = controls.peek(); next != null; next = controls.peek()) {
            if (!sendControl(next.kind(), next.first(), next.second())) {
                return false;
            }
            controls.remove();
        }
        if (creditToGive != creditGiven && sendControl(Control.CREDIT, creditToGive, 0)) {
            creditGiven = creditToGive;
        }
        flushDue = flushDue && !sendControl(Control.FLUSH, 0, 0);
        return creditToGive == creditGiven && !flushDue;
    }

    private boolean sendControl(int kind, long first, long second) {
        long at = link.claim(Link.CONTROL_BYTES);
        if (at < 0) {
            return false;
        }
        Control.write(link.buffer(), at, first, second);
        link.commit(0, 0, kind);
        return true;
    }

    /** Hands a send to the link in the best form that it can take now. Returns false if it has to wait. */
    private boolean start(Send send) {
        long length = send.data().length();
        boolean full = paused.get(send.target()) != null;
        boolean mayGo = !full && !send.isConfirmed() && send.rail() == Outgoing.ANY_RAIL;
        Block loan = mayGo && send.loan != null && link.canGive(send.loan) ? send.loan : null;
        if (loan == null && !(mayGo && goesWhole(length))) {
            boolean offered = link.offer(send, !full);
            if (offered) {
                tally(length);
            }
            return offered;
        }
        if (sent - credited >= WINDOW_BYTES) {
            if (stalledAt != credited) {
                stalledAt = credited;
                creditStalls++;
                Events.stall(process, Events.NO_RAIL, "no credit");
            }
            return false;
        }
        if (loan != null) {
            send.given = link.give(send.source(), send.target(), send.tag(), loan, length);
            if (!send.given) {
                return false;
            }
        } else {
            long at = link.claim((int) length);
            if (at < 0) {
                return false;
            }
            try {
                copier.copy(send.data(), 0, link.buffer(), at, length);
            } catch (IllegalStateException | InternalError unreadable) {
                send.spoiled();
                return true;
            }
            link.commit(send.source(), send.target(), send.tag());
        }
        charge(Objects.requireNonNull(send.trail), length);
        send.landed();
        return true;
    }

    private long claim(long target, long length) {
        return goesWhole(length) && isClear(target) ? link.claim((int) length) : -1;
    }

    private boolean goesWhole(long length) {
        return length <= firstWholeLimit || length <= link.wholeLimit();
    }

    private boolean isClear(long target) {
        return !closing
                && sent - credited < WINDOW_BYTES
                && backlog.isEmpty()
                && (paused.size() == 0 || paused.get(target) == null);
    }

    private void commit(Trail trail, long source, long target, int tag, long length) {
        link.commit(source, target, tag);
        charge(trail, length);
    }

    private void charge(Trail trail, long length) {
        sent += cost(length);
        trail.mark = sent;
        tally(length);
    }

    private void tally(long length) {
        sentMessages++;
        sentBytes += length;
    }

    private void wakeFlushes(long count) {
        List<Signal> due = new ArrayList<>();
        flushes.forEach((signal, mark) -> {
            if (mark <= count) {
                due.add(signal);
            }
        });
        for (Signal signal : due) {
            flushes.remove(signal);
            signal.set();
        }
    }
}
