package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.ACK;
import static io.tocl.rail.udp.Format.ACK_BYTES;
import static io.tocl.rail.udp.Format.CLOSE;
import static io.tocl.rail.udp.Format.COMMON_BYTES;
import static io.tocl.rail.udp.Format.DATA;
import static io.tocl.rail.udp.Format.KIND;
import static io.tocl.rail.udp.Format.NEWEST;
import static io.tocl.rail.udp.Format.OFFSET;
import static io.tocl.rail.udp.Format.PAYLOAD;
import static io.tocl.rail.udp.Format.PING;
import static io.tocl.rail.udp.Format.PING_BYTES;
import static io.tocl.rail.udp.Format.PROMPT;
import static io.tocl.rail.udp.Format.RECEIVED;
import static io.tocl.rail.udp.Format.SERIAL;
import static io.tocl.rail.udp.Format.TOKEN;
import static io.tocl.rail.udp.Format.WINDOW_BYTES;
import static io.tocl.rail.udp.Format.widen;

import io.tocl.os.UdpOffload;
import io.tocl.rail.Sockets;
import java.nio.ByteBuffer;

/**
 * One side of a reliable stream of frames in each direction: datagrams and time in, datagrams and a deadline out. It has
 * no socket, clock or lock. Frames go into the {@link #backlog}, and come out of the {@link #receiver}.
 */
final class Session {
    /** Stands for "no deadline". */
    static final long IDLE_NS = 3_600_000_000_000L;

    /** No sender gets this far ahead of what has arrived. */
    private static final int MAX_SERIAL_GAP = 1 << 20;

    /** So many acknowledgements are asked for in each window, so that it never runs empty. */
    private static final int PROMPTS_PER_WINDOW = 4;

    final Backlog backlog;
    final Receiver receiver;
    final Recovery recovery;

    private final Arrivals arrivals = new Arrivals();
    private final Terms terms;
    private final Commons commons;
    private final Outlet outlet;
    private boolean maySend;
    private boolean pingOwed;
    private boolean closedByPeer;
    private int unprompted;

    Session(Terms terms, Commons commons, Outlet outlet, long nowNs) {
        this.terms = terms;
        this.commons = commons;
        this.outlet = outlet;
        backlog = new Backlog(commons.pages);
        receiver = new Receiver(commons);
        PathMtu mtu = new PathMtu(terms.floorBytes(), terms.ceilingBytes());
        recovery = new Recovery(backlog, mtu, terms.capacityBytes(), nowNs);
        maySend = terms.dialled();
        pingOwed = terms.dialled();
    }

    boolean isClosedByPeer() {
        return closedByPeer;
    }

    /** Takes datagrams that lie back to back. {@link Receiver#deliver} must follow before the next batch. */
    void accept(Buffer batch, int batchBytes, long nowNs) {
        int count = 0;
        for (int at = 0; at < batchBytes; ) {
            boolean ours = isOurs(batch, at, batchBytes);
            int length = ours ? batch.verify(at, batchBytes) : 0;
            if (length > 0 && accept(batch, at, length, nowNs)) {
                count++;
            } else if (ours) {
                commons.malformed.incrementAndGet();
            } else {
                commons.dropStranger.run();
            }
            at = length > 0 ? at + length : nextOfOurs(batch, at + 1, batchBytes);
        }
        maySend |= count > 0;
        commons.received.addAndGet(count);
    }

    /** Lets time pass. {@link #transmit} must follow. */
    void advance(long nowNs) {
        if (recovery.advance(nowNs)) {
            commons.timeouts.incrementAndGet();
            pingOwed = true;
        }
    }

    /** Returns when {@link #advance} is due. While the outlet is not clear, it is also due when that changes. */
    long deadlineNs(long nowNs) {
        long latestNs = recovery.deadlineNs(nowNs + IDLE_NS);
        return outlet.isClear() ? arrivals.deadlineNs(latestNs) : latestNs;
    }

    /** Sends all that is due and allowed. */
    void transmit(long nowNs) {
        if (!maySend) {
            return;
        }
        if (arrivals.isDue(nowNs) && outlet.isClear()) {
            Buffer buffer = commons.large.take();
            arrivals.tell(buffer.bytes);
            sendAlone(buffer, ACK, ACK_BYTES);
        }
        int probeBytes = recovery.mtu.dueProbeBytes(nowNs);
        if (probeBytes > 0 && outlet.isClear()) {
            recovery.mtu.onProbeSent(ping(probeBytes, nowNs));
            pingOwed = true; // its answer shows at once if the probe was too long
        }
        sendData(recovery.window(), nowNs);
        if (pingOwed && outlet.isClear()) {
            pingOwed = false;
            ping(PING_BYTES, nowNs);
        }
    }

    /** Sends what the other side has room for and then the news, once and for all. */
    void close(long nowNs) {
        if (!closedByPeer) {
            sendData(recovery.capacity(), nowNs);
            if (outlet.isClear()) {
                sendAlone(commons.large.take(), CLOSE, COMMON_BYTES);
            }
        }
        backlog.clear();
        receiver.stop();
    }

    private boolean isOurs(Buffer batch, int at, int end) {
        return end - at >= COMMON_BYTES && batch.bytes.getLong(at + TOKEN) == terms.otherToken();
    }

    /** A damaged datagram does not say where it ends, but the next one shows by its token. */
    private int nextOfOurs(Buffer batch, int from, int end) {
        int at = from;
        while (at < end && !isOurs(batch, at, end)) {
            at++;
        }
        return at;
    }

    /** Returns false, and changes nothing, if an intact datagram makes no sense. */
    private boolean accept(Buffer batch, int at, int length, long nowNs) {
        ByteBuffer fields = batch.bytes;
        int kind = fields.get(at + KIND);
        long newest = widen(fields.getInt(at + NEWEST), recovery.newest());
        long received = widen(fields.getInt(at + RECEIVED), backlog.acknowledged());
        // Offsets wrap within seconds and serials within hours, so the serial decides whether the offset is current.
        boolean current = newest >= recovery.newest();
        if (newest >= recovery.flights.next() || (current && received > backlog.sent())) {
            return false;
        }
        boolean sound = switch (kind) {
            case DATA, DATA | PROMPT -> length > PAYLOAD && acceptNumbered(batch, at, length, kind, nowNs);
            case PING -> length >= PING_BYTES && acceptNumbered(batch, at, length, kind, nowNs);
            case ACK -> length == ACK_BYTES;
            case CLOSE -> length == COMMON_BYTES;
            default -> false;
        };
        if (sound && current) {
            recovery.onProgress(newest, received, nowNs);
            if (kind == ACK) {
                recovery.onBits(newest, fields, at, nowNs);
            }
        }
        closedByPeer |= sound && kind == CLOSE;
        return sound;
    }

    private boolean acceptNumbered(Buffer batch, int at, int length, int kind, long nowNs) {
        long serial = widen(batch.bytes.getInt(at + SERIAL), arrivals.newest());
        if (serial < 1 || serial - arrivals.newest() > MAX_SERIAL_GAP) {
            return false;
        }
        if (arrivals.isStale(serial)) {
            commons.duplicates.incrementAndGet();
            return true;
        }
        if (kind != PING) {
            long offset = widen(batch.bytes.getInt(at + OFFSET), receiver.received());
            long ahead = offset + length - PAYLOAD - receiver.received();
            if (offset < 0 || ahead > WINDOW_BYTES) {
                return false;
            }
            if (ahead <= 0) {
                commons.duplicates.incrementAndGet();
            } else if (!receiver.add(offset, batch, at + PAYLOAD, length - PAYLOAD)) {
                return true; // as good as lost
            }
        }
        arrivals.add(serial, nowNs);
        if (kind != DATA) {
            arrivals.hurry();
        }
        return true;
    }

    private void sendData(int window, long nowNs) {
        while (recovery.flights.carrying() < window && backlog.readyBytes() > 0 && outlet.isClear()) {
            sendBatch(window, nowNs);
            recovery.congestion.onSent(recovery.flights.carrying());
        }
    }

    private void sendBatch(int window, long nowNs) {
        int datagramBytes = recovery.mtu.bytes();
        int promptEvery = Math.ceilDiv(window, PROMPTS_PER_WINDOW);
        int most = Math.min(Sockets.MAX_WRITE_BYTES / datagramBytes, UdpOffload.MAX_SEGMENTS);
        most = Math.min(Math.min(most, promptEvery), window - recovery.flights.carrying());
        Buffer batch = commons.large.take();
        int at = 0;
        int count = 0;
        int repeats = 0;
        long readyBytes = backlog.readyBytes();
        for (boolean last = false; !last; ) {
            int bytes = (int) Math.min(readyBytes, datagramBytes - PAYLOAD);
            long offset = backlog.nextOffset();
            repeats += offset < backlog.sent() ? 1 : 0;
            backlog.take(batch, at + PAYLOAD, bytes);
            batch.bytes.putInt(at + SERIAL, (int) recovery.launch(offset, bytes, nowNs));
            batch.bytes.putInt(at + OFFSET, (int) offset);
            readyBytes = backlog.readyBytes();
            last = ++count == most || readyBytes == 0 || PAYLOAD + bytes < datagramBytes;
            unprompted = Math.min(unprompted + 1, recovery.flights.carrying());
            boolean prompt = last && (repeats > 0 || unprompted >= promptEvery);
            unprompted = prompt ? 0 : unprompted;
            seal(batch, at, prompt ? DATA | PROMPT : DATA, PAYLOAD + bytes);
            at += PAYLOAD + bytes;
        }
        outlet.send(batch, at, datagramBytes);
        commons.sent.addAndGet(count);
        if (repeats > 0) {
            commons.retransmitted.addAndGet(repeats);
        }
    }

    private long ping(int length, long nowNs) {
        Buffer buffer = commons.large.take();
        long serial = recovery.launch(0, 0, nowNs);
        buffer.bytes.putInt(SERIAL, (int) serial);
        buffer.memory.asSlice(PING_BYTES, length - PING_BYTES).fill((byte) 0);
        sendAlone(buffer, PING, length);
        return serial;
    }

    private void sendAlone(Buffer buffer, int kind, int length) {
        seal(buffer, 0, kind, length);
        outlet.send(buffer, length, length);
        commons.sent.incrementAndGet();
    }

    private void seal(Buffer buffer, int at, int kind, int length) {
        arrivals.stamp(buffer.bytes, at, receiver);
        buffer.seal(at, kind, length, terms.ownToken());
    }
}
