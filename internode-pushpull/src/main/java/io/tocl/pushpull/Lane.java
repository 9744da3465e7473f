package io.tocl.pushpull;

import io.tocl.rail.Path;
import io.tocl.rail.stripe.Gauge;
import io.tocl.rail.stripe.Track;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;

/**
 * An endpoint's use of one path: the frames in flight on it, and whether it answers in time. It is <i>late</i> when a
 * receipt is overdue, and <i>stalled</i> when that has lasted. Any receipt makes it punctual again.
 */
public final class Lane extends Track {
    private static final int MAX_FLIGHTS = 256;
    /** Beyond the expected time. A process that sleeps answers within this. */
    private static final long LATE_NS = 2_000_000;
    /** Beyond the expected time. A process that has to wait for a core mostly answers within this. */
    private static final long STALLED_NS = 15_000_000;

    /** How often a lane that is in use has its round trip timed, in the gaps between messages. */
    private static final long RETIME_NS = 50_000_000;

    /** Told what became of each flight. */
    interface Outcomes {
        void arrived(Flight flight);

        void lost(Flight flight);
    }

    final Path path;
    final int rail;
    final Receipts receipts = new Receipts();
    final Arrival arrival = new Arrival();
    final ArrayDeque<Flight> flights = new ArrayDeque<>();
    /** How far the stream was sent here since it last went back. */
    long streamPosition;

    boolean attached = true;

    private final int weight;
    private final Gauge gauge;
    private final Outcomes outcomes;
    private final StreamReader incoming;
    private final long[] words = new long[Frames.FRAGMENT_BYTES / Long.BYTES];
    private final MemorySegment head = MemorySegment.ofArray(words);
    private final ArrayDeque<Flight> spare = new ArrayDeque<>();
    private int lastSerial;
    private long fragmentBytesInFlight;
    /** When the last receipt came, or the wait for one began. */
    private long progressNs;

    private long nextProbeNs;
    private long probedNs;
    private boolean probeOwed;
    private boolean late;
    private boolean stalled;
    private boolean excused;

    Lane(Path path, int rail, int weight, Outcomes outcomes, StreamReader incoming, long nowNs) {
        this.path = path;
        this.rail = rail;
        this.weight = weight;
        this.outcomes = outcomes;
        this.incoming = incoming;
        gauge = new Gauge(nowNs);
        progressNs = nowNs;
    }

    @Override
    public Gauge gauge() {
        return gauge;
    }

    @Override
    public int weight() {
        return weight;
    }

    @Override
    public boolean isPunctual() {
        return !late && !stalled;
    }

    @Override
    public boolean hasRoom() {
        return fragmentBytesInFlight < gauge.windowBytes() && canNumber() && path.isWritable();
    }

    /** Returns how long it has been without a receipt if it is stalled, and otherwise 0. */
    public long stalledForNs(long nowNs) {
        return stalled ? nowNs - progressNs : 0;
    }

    boolean isStalled() {
        return stalled;
    }

    boolean awaitsReceipt() {
        return probeOwed || !flights.isEmpty();
    }

    /** Leaves a few places for probes. */
    boolean canNumber() {
        return flights.size() < MAX_FLIGHTS - 16;
    }

    boolean fitsWindow(long moreBytes) {
        return moreBytes <= gauge.windowBytes() - fragmentBytesInFlight;
    }

    /** Sends whole records. With {@code countedBytes} above 0, it asks for a receipt that stands for so many bytes. */
    void sendRecords(Retained records, long from, long to, int countedBytes, long nowNs) {
        begin(Frames.RECORDS | (countedBytes > 0 ? Frames.NUMBERED | Frames.PROMPT : 0));
        Words.put(words, Frames.POSITION, from);
        path.send(head, Frames.RECORDS_BYTES, records.memory(), records.offsetOf(from), (int) (to - from));
        told();
        streamPosition = to;
        if (countedBytes > 0) {
            launch(countedBytes, nowNs);
        }
    }

    /** Throws {@link IllegalStateException}, and changes nothing, if the arena of the data is closed. */
    void sendFragment(Sending message, long offset, Span data, long dataOffset, int bytes, int flags, long nowNs) {
        begin(Frames.FRAGMENT | Frames.NUMBERED | flags);
        Words.put(words, Frames.ID, message.id);
        Words.put(words, Frames.OFFSET, offset);
        path.send(head, Frames.FRAGMENT_BYTES, data, dataOffset, bytes);
        told();
        Flight flight = launch(bytes, nowNs);
        flight.message = message;
        flight.offset = offset;
        flight.pulled = (flags & Frames.PULLED) != 0;
        fragmentBytesInFlight += bytes;
    }

    /** Sends the receipt and the stream's acknowledgement by themselves, if the path takes them. */
    void signal() {
        if (path.isWritable()) {
            sendSignal(0);
        }
    }

    /** Has the next {@link #transmit} ask for a receipt. */
    void probe(long nowNs) {
        if (!awaitsReceipt()) {
            progressNs = nowNs;
        }
        probeOwed = true;
    }

    /** Sends the probe or the urgent receipt that is owed. */
    void transmit(long nowNs) {
        if (probeOwed && path.isWritable()) {
            if (flights.size() == MAX_FLIGHTS) {
                land(false, nowNs);
            }
            sendSignal(Frames.NUMBERED | Frames.PROMPT);
            launch(0, nowNs);
            probeOwed = false;
            probedNs = nowNs;
        } else if (receipts.urgent) {
            signal();
        }
    }

    void onReceipt(int receipt, int run, long nowNs) throws MalformedFrameException {
        if (receipt - lastSerial > 0 || run < 0 || run > Frames.MAX_RUN) {
            throw new MalformedFrameException("a receipt for a frame that was never sent");
        }
        boolean carried = fragmentBytesInFlight > 0;
        while (!flights.isEmpty() && receipt - flights.getFirst().serial >= 0) {
            land(receipt - flights.getFirst().serial < run, nowNs);
            progressNs = nowNs;
            late = false;
            stalled = false;
            excused = false;
        }
        if (carried && flights.isEmpty() && nowNs - probedNs > RETIME_NS + 8 * gauge.roundTripNs()) {
            probe(nowNs);
        }
    }

    /** Starts the wait for a receipt anew, once, if it was not yet overdue at {@code sinceNs}. */
    void excuseSilenceSince(long sinceNs, long nowNs) {
        if (!isPunctual() && !excused && sinceNs - progressNs < lateAfterNs()) {
            progressNs = nowNs;
            late = false;
            stalled = false;
            excused = true;
        }
    }

    /** Gives up all that is in flight. */
    void abandon(long nowNs) {
        attached = false;
        while (!flights.isEmpty()) {
            land(false, nowNs);
        }
    }

    /** The stream has gone back, so receipts for earlier frames say nothing about it. */
    void forgetStream() {
        streamPosition = 0;
        for (Flight flight : flights) {
            flight.streamPosition = 0;
        }
    }

    /**
     * Lets time pass.
     *
     * @param alone whether there is no other lane, so that being late has no use
     * @return whether it has just stalled
     */
    boolean advance(long nowNs, long heartbeatNs, boolean alone) {
        if (nowNs - deadlineNs(heartbeatNs, alone) < 0) {
            return false;
        }
        if (!awaitsReceipt()) {
            probe(nowNs);
            return false;
        }
        long waitedNs = nowNs - progressNs;
        if (!stalled && waitedNs < stallAfterNs()) {
            late = true;
            return false;
        }
        boolean fresh = !stalled;
        stalled = true;
        probe(nowNs);
        nextProbeNs = nowNs + Math.min(waitedNs / 2, heartbeatNs / 4);
        return fresh;
    }

    long deadlineNs(long heartbeatNs, boolean alone) {
        if (!awaitsReceipt()) {
            return progressNs + heartbeatNs;
        }
        if (stalled) {
            return nextProbeNs;
        }
        return progressNs + (late || alone ? stallAfterNs() : lateAfterNs());
    }

    private long lateAfterNs() {
        return LATE_NS + gauge.pauseNs() + 2 * expectedNs();
    }

    private long stallAfterNs() {
        return STALLED_NS + gauge.pauseNs() + 3 * expectedNs();
    }

    private long expectedNs() {
        return gauge.roundTripNs() + (flights.isEmpty() ? 0 : gauge.nsFor(flights.getFirst().bytes));
    }

    private void sendSignal(int flags) {
        begin(Frames.SIGNAL | flags);
        path.send(head, Frames.SIGNAL_BYTES, head, 0, 0);
        told();
    }

    private void begin(int kind) {
        Words.put(words, Frames.KIND_AND_SERIAL, Words.of(kind, (kind & Frames.NUMBERED) == 0 ? 0 : lastSerial + 1));
        Words.put(words, Frames.RECEIPT_AND_RUN, Words.of(receipts.last, receipts.run));
        Words.put(words, Frames.ACKNOWLEDGED, incoming.position());
    }

    private void told() {
        receipts.owed = false;
        receipts.urgent = false;
        if (!stalled) {
            incoming.told();
        }
    }

    private Flight launch(int bytes, long nowNs) {
        if (!awaitsReceipt()) {
            progressNs = nowNs;
        }
        Flight flight = spare.isEmpty() ? new Flight() : spare.removeLast();
        flight.serial = ++lastSerial;
        flight.sentNs = nowNs;
        flight.bytes = bytes;
        flight.streamPosition = streamPosition;
        flight.repeated = false;
        flights.addLast(flight);
        gauge.sent(bytes, nowNs);
        return flight;
    }

    private void land(boolean arrived, long nowNs) {
        Flight flight = flights.removeFirst();
        if (flight.message != null) {
            fragmentBytesInFlight -= flight.bytes;
        }
        if (arrived) {
            gauge.delivered(flight.bytes, flight.sentNs, nowNs);
            outcomes.arrived(flight);
        } else {
            gauge.lost(flight.bytes);
            outcomes.lost(flight);
        }
        flight.message = null;
        spare.addLast(flight);
    }
}
