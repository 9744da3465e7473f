package io.tocl.pushpull;

import io.tocl.rail.stripe.Gauge;
import io.tocl.rail.stripe.Striper;
import io.tocl.rail.stripe.Striping;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the data of open offers as fragments, and again where a lane loses them or is late. Pulled messages come first,
 * and pushes use what room is left.
 */
final class Dispatcher {
    /** Sent in one go at most, since the link's lock is held meanwhile. */
    private static final int BURST_BYTES = 1 << 20;

    /** An idle lane repeats what a punctual one is still busy with only if it gains this much. */
    private static final long WORTH_REPEATING_NS = 2_000_000;

    private static final int FILE_STEP_BYTES = 256 * 1024;

    final Pins pins;

    private final Backlog unpinned = new Backlog(Outgoing.ANY_RAIL);
    private final List<Backlog> backlogs = new ArrayList<>(List.of(unpinned));
    private final ArrayDeque<Sending> pushing = new ArrayDeque<>();
    private final List<Lane> lanes;
    private final StreamWriter stream;
    private final Striper striper;
    /** Apart from the other, so that pinned bytes do not count towards fixed shares. */
    private final Striper pinnedStriper;

    private final Terms terms;
    private int turn;
    private @Nullable MemorySegment fileStep;
    /** False once it has found nothing waiting, which keeps it out of the way of short messages. */
    private boolean busy;

    Dispatcher(Terms terms, List<Lane> lanes, StreamWriter stream) {
        this.terms = terms;
        this.lanes = lanes;
        this.stream = stream;
        striper = new Striper(terms.striping(), terms.fragmentBytes());
        pinnedStriper = new Striper(Striping.ADAPTIVE, terms.fragmentBytes());
        pins = new Pins(lanes);
    }

    /** Has whatever the message may send now sent. */
    void add(Sending sending) {
        if (sending.hasBytesToPush()) {
            pushing.addLast(sending);
        } else if (sending.pulled && sending.hasWaitingBytes()) {
            backlogOf(sending.rail).add(sending);
        }
        busy = true;
    }

    /** Lets the other side land a pulled message, where no fragment will. */
    void commit(Sending sending) {
        sending.committed = true;
        stream.control(Records.GO, 0, sending.id);
    }

    void spoil(Sending sending) {
        sending.spoiled = true;
        stream.control(Records.WITHDRAW, 0, sending.id);
    }

    /** Keeps the queues from filling with ended messages while no lane takes anything. */
    void onEnded(int openOffers) {
        int mostMessages = 4 * openOffers + 64;
        if (pushing.size() > mostMessages) {
            pushing.removeIf(sending -> sending.message == null);
        }
        for (int i = 0; i < backlogs.size(); i++) {
            backlogs.get(i).trim(mostMessages);
        }
    }

    void onArrived(Flight flight) {
        Sending sending = flight.message;
        if (sending == null || sending.message == null) {
            return;
        }
        sending.cutter.delivered(flight.offset, flight.bytes);
        sending.committed |= flight.pulled;
        if (sending.pulled && !sending.committed && sending.cutter.waitingBytes() == 0 && flight.repeated) {
            commit(sending); // the pushed bytes that were to go again with the news have arrived after all
        }
    }

    /** Has the bytes of a flight wait again. */
    void repeat(Flight flight) {
        Sending sending = flight.message;
        if (sending == null || sending.message == null || flight.repeated) {
            return;
        }
        flight.repeated = true;
        sending.pushEnd = 0;
        sending.cutter.repeat(flight.offset, flight.bytes);
        terms.tally().repeatedBytes.addAndGet(flight.bytes);
        add(sending);
    }

    /** Sends fragments while lanes have room. Returns whether it stopped early, and is to be called again soon. */
    boolean transmit(long nowNs) {
        if (lanes.size() > 1) {
            rescue(nowNs);
        }
        for (int burst = 0; busy; ) {
            int bytes = sendOne(nowNs);
            if (bytes == 0) {
                break;
            }
            burst += bytes;
            if (burst >= BURST_BYTES) {
                return true;
            }
        }
        return false;
    }

    /** Sends one fragment if a lane has room, and returns its length. */
    int sendOne(long nowNs) {
        boolean waiting = false;
        for (int i = 0; i < backlogs.size(); i++) {
            turn = turn + 1 < backlogs.size() ? turn + 1 : 0;
            Backlog backlog = backlogs.get(turn);
            Sending sending = backlog.first();
            int bytes = sending == null ? 0 : sendPulled(backlog, sending, nowNs);
            if (bytes > 0) {
                return bytes;
            }
            waiting |= sending != null;
        }
        busy = waiting || !pushing.isEmpty();
        return push(nowNs);
    }

    private int sendPulled(Backlog backlog, Sending sending, long nowNs) {
        boolean pinned = pins.holds(backlog.rail, nowNs);
        Striper sharer = pinned ? pinnedStriper : striper;
        long waiting = backlog.waitingBytes();
        Lane lane = sharer.next(pinned ? pins.lanesOf(backlog.rail) : lanes, waiting, nowNs);
        if (lane == null) {
            return 0;
        }
        int bytes = send(lane, sending, sharer.fragmentBytes(), Frames.PULLED | promptFlag(lane, waiting), nowNs);
        sharer.took(lane, bytes);
        backlog.endTurn();
        return bytes;
    }

    /** On a lone lane, the receipts for a message that fits the window can ride on its end. */
    private int promptFlag(Lane lane, long waitingBytes) {
        return lanes.size() > 1 || !lane.fitsWindow(waitingBytes) ? Frames.PROMPT : 0;
    }

    /** A push follows its envelope on the same lane, since the other side drops a fragment that it cannot place. */
    private int push(long nowNs) {
        Lane lane = stream.lane();
        while (!pushing.isEmpty()
                && !(pushing.getFirst().hasBytesToPush() && pushing.getFirst().mayBePushedOn(lane))) {
            pushing.removeFirst();
        }
        Sending sending = pushing.peekFirst();
        if (sending == null || lane == null || stream.sentPosition() < sending.offerEnd) {
            return 0;
        }
        if (!lane.isPunctual() || !lane.hasRoom()) {
            return 0;
        }
        long left = sending.pushEnd - sending.cutter.nextOffset();
        int flags = promptFlag(lane, left);
        int bytes = send(lane, sending, (int) Math.min(left, striper.longestFor(lane.gauge())), flags, nowNs);
        terms.tally().pushedBytes.addAndGet(bytes);
        return bytes;
    }

    private int send(Lane lane, Sending sending, int maxBytes, int flags, long nowNs) {
        long offset = sending.cutter.nextOffset();
        Outgoing message = sending.message;
        boolean mapped = message != null && message.data().isMapped();
        int bytes = sending.cutter.cut(
                Math.min(Math.min(maxBytes, mapped ? FILE_STEP_BYTES : maxBytes), lane.path.maxBodyBytes()));
        Span staged = sending.staged;
        if (message != null) {
            Span data = staged != null && offset + bytes <= staged.length() ? staged : message.data();
            try {
                Span source = mapped ? copyOfFile(data, offset, bytes) : data;
                lane.sendFragment(sending, offset, source, mapped ? 0 : offset, bytes, flags, nowNs);
                terms.tally().fragments.incrementAndGet();
            } catch (IllegalStateException | InternalError closedOrCutShort) {
                spoil(sending);
            } catch (RuntimeException | OutOfMemoryError e) {
                sending.cutter.repeat(offset, bytes); // or they would be neither waiting nor in flight
                throw e;
            }
        }
        return bytes;
    }

    /** A file may be cut short at any time. Only the JVM's own copy survives that, so no rail gets to see one. */
    private Span copyOfFile(Span data, long offset, int bytes) {
        if (fileStep == null) {
            fileStep = MemorySegment.ofBuffer(ByteBuffer.allocateDirect(FILE_STEP_BYTES));
        }
        data.read(offset, fileStep, 0, bytes);
        return Span.of(fileStep);
    }

    private Backlog backlogOf(int rail) {
        for (int i = 0; i < backlogs.size(); i++) {
            if (backlogs.get(i).rail == rail) {
                return backlogs.get(i);
            }
        }
        backlogs.add(new Backlog(rail));
        return backlogs.getLast();
    }

    /**
     * Has the fragments on a stalled lane repeated if another lane is punctual, and those on a late or slow one if
     * another has nothing to do. That covers a slow rail and a dead one alike, well before any connection times out.
     */
    private void rescue(long nowNs) {
        boolean anyPunctual = false;
        Gauge idle = null;
        for (int i = 0; i < lanes.size(); i++) {
            Lane lane = lanes.get(i);
            Gauge gauge = lane.gauge();
            anyPunctual |= lane.isPunctual();
            if (lane.isPunctual() && gauge.inFlightBytes() == 0) {
                idle = idle == null || gauge.bytesPerNs() > idle.bytesPerNs() ? gauge : idle;
            }
        }
        boolean spare = idle != null && terms.striping() == Striping.ADAPTIVE && unpinned.first() == null;
        for (int i = 0; anyPunctual && i < lanes.size(); i++) {
            Lane lane = lanes.get(i);
            if (lane.gauge().inFlightBytes() == 0) {
                continue;
            }
            if (lane.isStalled() || (spare && idle != null && isBehind(lane, idle, nowNs))) {
                for (Flight flight : lane.flights) {
                    Sending sending = flight.message;
                    if (sending != null && sending.pulled && !pins.holds(sending.rail, nowNs)) {
                        repeat(flight);
                    }
                }
            }
        }
    }

    private static boolean isBehind(Lane lane, Gauge idle, long nowNs) {
        long repeatNs = idle.roundTripNs() + idle.nsFor(lane.gauge().inFlightBytes());
        return !lane.isPunctual() || lane.gauge().delayNs(nowNs) > 2 * repeatNs + WORTH_REPEATING_NS;
    }
}
