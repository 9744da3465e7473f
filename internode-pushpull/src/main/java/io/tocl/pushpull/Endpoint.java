package io.tocl.pushpull;

import io.tocl.rail.Path;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Outgoing;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One side of the protocol. The methods of {@link Link} only note what is to be sent. Its driver holds the link's lock
 * for every call, follows each change with {@link #transmit}, and calls {@link #advance} by {@link #deadlineNs}. Any
 * thread may call the methods of {@code Link}, {@link #flush} and {@code transmit}, which never call the listener. All
 * others belong to the polling thread.
 */
public final class Endpoint implements Link {
    /** How a link ends after either side's goodbye. */
    public static final String LEFT = "has left";

    private final List<Lane> lanes = new ArrayList<>();
    private final Terms terms;
    private final long heartbeatNs;
    private final LinkListener listener;
    private final StreamWriter writer;
    private final StreamReader reader;
    private final Dispatcher dispatcher;
    private final Sends sends;
    private final Receives receives;
    private final Lane.Outcomes outcomes = new Outcomes();

    private long claimedAt;
    private int claimedBytes;
    private boolean roomWanted;
    private long announcedCreditBytes = -1;
    /** The position after this side's goodbye, or 0. */
    private long goodbyeEnd;

    private boolean acknowledging;
    private long acknowledgeByNs;
    private long advancedNs;
    private long trimmedNs;
    private long heardNs;
    private boolean ended;

    /**
     * Starts without lanes.
     *
     * @param onAnswer runs under the link's lock when the listener has pulled or refused, and should transmit
     */
    public Endpoint(Terms terms, LinkListener listener, Runnable onAnswer, long nowNs) {
        this.terms = terms;
        this.listener = listener;
        heartbeatNs = terms.heartbeatNs();
        writer = new StreamWriter(lanes, terms.tally());
        dispatcher = new Dispatcher(terms, lanes, writer);
        sends = new Sends(terms, writer, dispatcher);
        receives = new Receives(terms, listener, writer, onAnswer);
        reader = new StreamReader(listener, writer, sends, receives);
        advancedNs = nowNs;
        trimmedNs = nowNs;
        heardNs = nowNs;
        announceCredit();
    }

    static long sooner(long aNs, long bNs) {
        return aNs - bNs < 0 ? aNs : bNs;
    }

    @Override
    public int wholeLimit() {
        return terms.push().wholeLimit();
    }

    @Override
    public long claim(int length) {
        if (!findsRoom(writer.hasRoom())) {
            return -1;
        }
        claimedBytes = length;
        claimedAt = writer.records.reserve(Records.bytes(Records.header(Records.MESSAGE, length)));
        return claimedAt + Records.MESSAGE_BYTES;
    }

    @Override
    public MemorySegment buffer() {
        return writer.records.memory();
    }

    @Override
    public void commit(long source, long target, int tag) {
        int header = Records.header(Records.MESSAGE, claimedBytes);
        Records.putEnvelope(writer.records.words(), claimedAt, header, source, target, tag);
        writer.records.append(Records.bytes(header));
    }

    @Override
    public boolean offer(Outgoing message, boolean push) {
        if (!findsRoom(writer.hasRoom() && sends.hasRoom())) {
            return false;
        }
        sends.offer(message, push);
        return true;
    }

    @Override
    public boolean withdraw(Outgoing message) {
        return sends.withdraw(message);
    }

    @Override
    public void close() {
        if (goodbyeEnd == 0 && !ended) {
            writer.control(Records.GOODBYE, 0, 0);
            goodbyeEnd = writer.records.end();
        }
    }

    /** Starts to use a path that leaves from rail {@code rail} of this process. */
    public Lane attach(Path path, int rail, int weight, long nowNs) {
        Lane lane = new Lane(path, rail, weight, outcomes, reader, nowNs);
        lanes.add(lane);
        lane.probe(nowNs);
        return lane;
    }

    /** Says, with a bit for each, which rails are still making their first connection. What is pinned to them waits. */
    public void awaitRails(int rails) {
        dispatcher.pins.awaitedRails = rails;
    }

    /** Stops using a lane. What was in flight on it goes again. */
    public void detach(Lane lane, long nowNs) {
        if (lanes.remove(lane)) {
            lane.abandon(nowNs);
            writer.onDetached(lane);
        }
    }

    /** Returns the bytes of records that wait for a {@link #flush}. */
    public long unsentBytes() {
        return writer.unsentBytes();
    }

    /** Sends the records that wait, which is all that a {@link #commit} needs. */
    public void flush(long nowNs) {
        if (!ended) {
            writer.transmit(nowNs);
        }
    }

    /** Sends what can be sent, records before fragments. Returns whether it is to be called again at once. */
    public boolean transmit(long nowNs) {
        if (ended) {
            return false;
        }
        writer.transmit(nowNs);
        boolean more = dispatcher.transmit(nowNs);
        if (writer.unsentBytes() > 0) {
            writer.transmit(nowNs); // the withdrawal of a message that could not be read
        }
        for (int i = 0; i < lanes.size(); i++) {
            lanes.get(i).transmit(nowNs);
        }
        return more;
    }

    /** A path takes frames again. One fragment goes first, or a flood of records would starve the long messages. */
    public void onWritable(long nowNs) {
        if (!ended && writer.unsentBytes() > Path.MAX_HEAD_BYTES) {
            dispatcher.sendOne(nowNs);
        }
    }

    /** Takes the head of a frame; see {@link io.tocl.rail.PathListener}, as for the next three. */
    public void onFrame(Lane lane, MemorySegment buffer, long offset, int headBytes, int bodyBytes, long nowNs)
            throws MalformedFrameException {
        if (ended) {
            return;
        }
        long first = headBytes < Frames.SIGNAL_BYTES ? 0 : Words.get(buffer, offset + Frames.KIND_AND_SERIAL);
        int flags = Words.low(first);
        int serial = Words.high(first);
        Frames.check(flags, headBytes, bodyBytes);
        long receipt = Words.get(buffer, offset + Frames.RECEIPT_AND_RUN);
        writer.onAcknowledged(Words.get(buffer, offset + Frames.ACKNOWLEDGED), nowNs);
        boolean overdue = !lane.isPunctual();
        lane.onReceipt(Words.low(receipt), Words.high(receipt), nowNs);
        if (overdue && lane.isPunctual()) {
            // If all lanes fell silent together, the other process was held up, and their answers are about to come.
            for (int i = 0; i < lanes.size(); i++) {
                lanes.get(i).excuseSilenceSince(heardNs, nowNs);
            }
        }
        if (bodyBytes > 0) {
            lane.arrival.serial = serial;
            lane.arrival.flags = flags;
            long id = Words.get(buffer, offset + Frames.ID);
            receives.onFragment(lane.arrival, id, Words.get(buffer, offset + Frames.OFFSET), bodyBytes);
        } else {
            if ((flags & Frames.KIND_MASK) == Frames.RECORDS) {
                reader.read(lane, buffer, offset, headBytes, nowNs);
            }
            note(lane, serial, flags, true);
        }
        afterFrame(lane, nowNs);
    }

    /** Returns where the next bytes of the lane's body go, if a rail can put them there itself. */
    public @Nullable MemorySegment place(Lane lane) {
        return receives.place(lane.arrival);
    }

    /** Takes bytes of a body. Returns whether they were its last. */
    public boolean onBody(Lane lane, MemorySegment buffer, long offset, int bytes, long nowNs) {
        receives.onBody(lane.arrival, buffer, offset, bytes);
        return onPlaced(lane, bytes, nowNs);
    }

    /** Notes bytes of a body that are in their {@link #place}. Returns whether they were its last. */
    public boolean onPlaced(Lane lane, int bytes, long nowNs) {
        Arrival arrival = lane.arrival;
        arrival.next += bytes;
        heardNs = nowNs;
        if (arrival.next != arrival.end || ended) {
            return false;
        }
        Receiving message = receives.count(arrival);
        note(lane, arrival.serial, arrival.flags, arrival.kept);
        if (message != null) {
            receives.landIfComplete(message);
        }
        afterFrame(lane, nowNs);
        return true;
    }

    /** Returns when {@link #advance} is due: within a heartbeat of the last one. */
    public long deadlineNs() {
        long deadlineNs = writer.deadlineNs(sooner(advancedNs + heartbeatNs, heardNs + terms.peerTimeoutNs()));
        for (int i = 0; i < lanes.size(); i++) {
            deadlineNs = sooner(deadlineNs, lanes.get(i).deadlineNs(heartbeatNs, lanes.size() == 1));
        }
        return acknowledging ? sooner(deadlineNs, acknowledgeByNs) : deadlineNs;
    }

    /** Lets time pass. Returns false if the other side has been silent for the whole timeout. */
    public boolean advance(long nowNs) {
        // Time in which this process did not run is not the other side's silence.
        long pausedNs = nowNs - advancedNs - heartbeatNs;
        if (pausedNs > heartbeatNs) {
            heardNs = sooner(nowNs, heardNs + pausedNs);
        }
        advancedNs = nowNs;
        announceCredit();
        writer.advance(nowNs);
        boolean acknowledge = acknowledging && nowNs - acknowledgeByNs >= 0;
        for (int i = 0; i < lanes.size(); i++) {
            Lane lane = lanes.get(i);
            if (lane.advance(nowNs, heartbeatNs, lanes.size() == 1)) {
                terms.tally().stalls.incrementAndGet();
            }
            lane.receipts.urgent |= acknowledge && lane.receipts.owed;
        }
        if (acknowledge) {
            acknowledging = false;
            if (reader.isOwed()) {
                reader.acknowledge();
            }
        }
        if (nowNs - trimmedNs >= heartbeatNs) {
            trimmedNs = nowNs;
            writer.records.trim();
        }
        return silentNs(nowNs) < terms.peerTimeoutNs();
    }

    /** Returns how long nothing has come from the other side. */
    public long silentNs(long nowNs) {
        return nowNs - heardNs;
    }

    /** Tells whether the listener has had its last call. */
    public boolean isEnded() {
        return ended;
    }

    /** Ends the link and all that is open on it, if it has not ended. */
    public void end(String how) {
        if (!ended) {
            ended = true;
            receives.endAll();
            sends.endAll(how);
            listener.onLost(how);
        }
    }

    private boolean findsRoom(boolean room) {
        roomWanted |= !room;
        return room && goodbyeEnd == 0 && !ended;
    }

    private void announceCredit() {
        long bytes = terms.pushed().capacityBytes();
        if (bytes != announcedCreditBytes && goodbyeEnd == 0) {
            announcedCreditBytes = bytes;
            writer.control(Records.CREDIT, 0, bytes);
        }
    }

    private static void note(Lane lane, int serial, int flags, boolean kept) {
        if ((flags & Frames.NUMBERED) != 0) {
            if (lane.receipts.wouldForget(serial, kept)) {
                lane.signal();
            }
            lane.receipts.note(serial, kept, (flags & Frames.PROMPT) != 0);
        }
    }

    private void afterFrame(Lane lane, long nowNs) {
        heardNs = nowNs;
        if (reader.isFinished() || (goodbyeEnd > 0 && writer.records.start() >= goodbyeEnd)) {
            writer.transmit(nowNs);
            reader.acknowledge();
            end(LEFT);
            return;
        }
        if (!acknowledging && !lane.receipts.urgent && (reader.isOwed() || lane.receipts.owed)) {
            acknowledging = true;
            acknowledgeByNs = nowNs + StreamReader.ACKNOWLEDGE_WITHIN_NS;
        }
        if (roomWanted && writer.hasRoom()) {
            roomWanted = !sends.hasRoom();
            listener.onRoom();
        }
    }

    private final class Outcomes implements Lane.Outcomes {
        @Override
        public void arrived(Flight flight) {
            dispatcher.onArrived(flight);
            writer.onPassed(flight.streamPosition);
        }

        @Override
        public void lost(Flight flight) {
            dispatcher.repeat(flight);
        }
    }
}
