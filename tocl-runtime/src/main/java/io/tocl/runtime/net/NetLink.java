package io.tocl.runtime.net;

import io.tocl.os.Alarm;
import io.tocl.os.Log;
import io.tocl.os.Source;
import io.tocl.pushpull.Endpoint;
import io.tocl.runtime.events.Events;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Outgoing;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/**
 * Drives the endpoint for one peer: it decides when frames leave, and keeps the time. The link's lock guards it. As a
 * source, it has the next poll send what was held back.
 */
final class NetLink extends Source implements Link {
    /** Sends that follow the last write this closely, with nothing received between, are a burst. */
    private static final long BURST_GAP_NS = 5_000;

    /** So many messages of a burst leave one by one. Later ones share writes. */
    private static final int LONE_SENDS = 3;

    private static final int BATCH_BYTES = 32 * 1024;

    /** A poll leaves a burst that is still growing alone for this long after the last write. */
    private static final long GROW_NS = 100_000;

    final long process;
    final SpinLock lock;
    final Endpoint endpoint;
    final Dialer dialer;

    private final NetTransport transport;
    private final Alarm alarm;
    private long alarmNs;
    /** While the endpoint calls the listener, what that sends waits for the end of the frame. */
    private boolean receiving;
    /** Whether the next poll is to transmit. */
    private volatile boolean due;

    /** Whether transmitting has failed, and is left to the next poll. A failure can take the JVM half a second. */
    private boolean faulted;

    private long enteredNs;
    private int burst;
    private long writtenNs;

    /** Counts the messages that were held back. Polls read it without the lock, and an old value only sends early. */
    private int held;

    private int heldAtLastPoll;

    NetLink(NetTransport transport, long process, List<Contact> contacts, LinkListener listener) {
        super(true);
        this.transport = transport;
        this.process = process;
        long nowNs = System.nanoTime();
        lock = listener.lock();
        endpoint = new Endpoint(transport.terms, listener, this::onChange, nowNs);
        dialer = new Dialer(transport, this, process, contacts, nowNs);
        alarm = transport.poller.alarm(this::onAlarm);
        alarmNs = nowNs;
        writtenNs = nowNs;
    }

    void start() {
        alarm.ringIn(0);
    }

    @Override
    public int wholeLimit() {
        return endpoint.wholeLimit();
    }

    @Override
    public long claim(int length) {
        return endpoint.claim(length);
    }

    @Override
    public MemorySegment buffer() {
        return endpoint.buffer();
    }

    @Override
    public void commit(long source, long target, int tag) {
        endpoint.commit(source, target, tag);
        if (receiving) {
            return;
        }
        if (burst > LONE_SENDS && endpoint.unsentBytes() < BATCH_BYTES) {
            held++;
            return;
        }
        long nowNs = System.nanoTime();
        if (burst <= LONE_SENDS) {
            burst = transport.coalescing && nowNs - writtenNs < BURST_GAP_NS ? burst + 1 : 1;
            if (burst > LONE_SENDS) {
                transmitInNextPoll();
                return;
            }
        }
        try {
            endpoint.flush(nowNs);
            setAlarm(endpoint.deadlineNs());
        } catch (RuntimeException | VirtualMachineError e) {
            transmitInNextPoll(); // see tryTransmit
        }
        writtenNs = System.nanoTime();
    }

    @Override
    public boolean offer(Outgoing message, boolean push) {
        boolean taken = endpoint.offer(message, push);
        onChange();
        return taken;
    }

    @Override
    public boolean withdraw(Outgoing message) {
        boolean withdrawn = endpoint.withdraw(message);
        onChange();
        return withdrawn;
    }

    @Override
    public void close() {
        endpoint.close();
        onChange();
    }

    /**
     * Takes the lock for a call of the endpoint that may reach the listener, and returns the time. Only the polling
     * thread calls.
     */
    long enter() {
        lock.lock();
        receiving = true;
        enteredNs = System.nanoTime();
        return enteredNs;
    }

    /** Ends what {@link #enter} began, and sends what has come of it if there may be anything. */
    void exit(boolean changed) {
        try {
            receiving = false;
            if (changed) {
                tryTransmit(enteredNs);
            }
            if (endpoint.isEnded()) {
                transport.forget(this);
                alarm.cancel();
                dialer.close();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Ends the link at once. Only the polling thread calls. */
    void end(String how) {
        enter();
        try {
            endpoint.end(how);
        } finally {
            exit(false);
        }
    }

    /** Records that a connection has stopped carrying traffic, and whether another takes over. The lock is held. */
    void onRailFailed(Connection failed, int rail, String cause) {
        for (Route route : dialer.routes()) {
            Connection other = route.connection;
            if (other != null && !other.equals(failed) && !other.isClosed() && !other.isStalled()) {
                Events.failover(process, rail, cause);
                return;
            }
        }
    }

    /** Only the polling thread calls. */
    List<RailState> rails() {
        List<RailState> states = new ArrayList<>();
        lock.lock();
        try {
            for (Route route : dialer.routes()) {
                if (route.connection != null || (route.pairing != null && route.pairing.planned())) {
                    states.add(route.state());
                }
            }
        } finally {
            lock.unlock();
        }
        return states;
    }

    /** Has the dialer look at its rails soon. Only the polling thread calls. */
    void review() {
        alarm.ringIn(0);
    }

    @Override
    protected boolean poll() {
        if (!due) {
            return false;
        }
        int heldNow = held;
        boolean growing = heldNow != heldAtLastPoll;
        heldAtLastPoll = heldNow;
        if (growing && System.nanoTime() - writtenNs < GROW_NS) {
            return false;
        }
        lock.lock();
        try {
            due = false;
            faulted = false;
            transmit(System.nanoTime());
        } finally {
            lock.unlock();
        }
        return true;
    }

    @Override
    protected boolean arm() {
        return !due;
    }

    @Override
    protected void fail(RuntimeException cause) {
        Log.warn("ToCL met an internal error and gives up a link", cause);
        end("was cut off by an internal error (" + cause + ")");
    }

    private void onChange() {
        if (!receiving) {
            tryTransmit(System.nanoTime());
        }
    }

    /**
     * Must not throw: the caller's message or pull is in the stream by now, and a caller that saw it fail would free
     * memory that is still in use. If the next poll fails too, that ends the link and all that is open on it.
     */
    private void tryTransmit(long nowNs) {
        try {
            if (!faulted) {
                transmit(nowNs);
            }
        } catch (RuntimeException | VirtualMachineError e) {
            faulted = true;
            transmitInNextPoll();
        }
    }

    private void transmit(long nowNs) {
        if (endpoint.transmit(nowNs)) {
            transmitInNextPoll();
        }
        if (burst > LONE_SENDS) {
            burst = LONE_SENDS; // it goes on if the next message follows closely
            writtenNs = System.nanoTime();
        } else if (burst < LONE_SENDS || nowNs - writtenNs > BURST_GAP_NS) {
            burst = 0;
        }
        setAlarm(endpoint.deadlineNs());
    }

    private void transmitInNextPoll() {
        due = true;
        transport.poller.heat(this);
    }

    private void setAlarm(long deadlineNs) {
        if ((deadlineNs - alarmNs < 0 || !alarm.isSet()) && !endpoint.isEnded()) {
            alarmNs = deadlineNs;
            alarm.ringBy(deadlineNs);
        }
    }

    private void onAlarm() {
        long silentNs;
        long nowNs = enter();
        try {
            if (!endpoint.advance(nowNs)) {
                endpoint.end(dialer.describeSilence());
            }
            silentNs = endpoint.silentNs(nowNs);
            dialer.checkRoutes(nowNs);
        } finally {
            exit(true);
        }
        // Without the lock, since dialling and asking the directory take system calls.
        long reviewNs = dialer.review(nowNs, silentNs);
        if (!endpoint.isEnded()) {
            alarm.ringBy(reviewNs);
        }
    }
}
