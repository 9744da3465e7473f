package io.tocl.rail.udp;

import io.tocl.os.Alarm;
import io.tocl.os.Log;
import io.tocl.os.Poller;
import io.tocl.os.Source;
import io.tocl.rail.Handshake;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.Sockets;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** Drives a {@link Session} with a socket, the clock and an alarm. See {@link Path} for who may call. */
final class UdpPath extends Source implements Path, Runnable {
    private static final int READS_PER_POLL = 16;

    /** Guards the session and the socket's writes. It is never held while the listener runs. */
    private final SpinLock lock = new SpinLock();

    private final UdpRail rail;
    private final Poller poller;
    private final PathSocket socket;
    private final Session session;
    private final SelectionKey key;
    private final Alarm alarm;
    private long alarmNs;
    private boolean closed;
    private volatile boolean blocked;
    private volatile boolean overrun;
    /** Null before the start and after the end. */
    private @Nullable PathListener listener;

    /** Takes over a socket that is connected. */
    UdpPath(UdpRail rail, PathSocket socket, Terms terms) throws IOException {
        super(true);
        this.rail = rail;
        this.socket = socket;
        poller = rail.context.poller();
        session = new Session(terms, rail.commons, socket, System.nanoTime());
        alarm = poller.alarm(this::ring);
        key = poller.watch(socket.channel, SelectionKey.OP_READ, this);
    }

    /** Ends the handshake. */
    void start(Handshake handshake) {
        rail.paths.add(this);
        try {
            listener = handshake.connect(this);
        } finally {
            if (listener == null || closed) {
                close();
            }
        }
        advance();
    }

    /** Returns the length of its datagrams now. Any thread may call. */
    int datagramBytes() {
        lock.lock();
        try {
            return session.recovery.mtu.bytes();
        } finally {
            lock.unlock();
        }
    }

    boolean offloads() {
        return socket.offloads();
    }

    @Override
    public int maxBodyBytes() {
        return Format.MAX_BODY_BYTES;
    }

    @Override
    public boolean isWritable() {
        return !blocked;
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        lock.lock();
        try {
            if (takesFrame()) {
                session.backlog.add(lead, leadBytes, rest, restOffset, restBytes);
                afterFrame();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        lock.lock();
        try {
            if (takesFrame()) {
                session.backlog.add(lead, leadBytes, body, bodyOffset, bodyBytes);
                afterFrame();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        listener = null;
        lock.lock();
        try {
            if (!closed) {
                closed = true;
                blocked = false;
                socket.resume();
                session.close(System.nanoTime());
            }
        } finally {
            lock.unlock();
            alarm.cancel();
            socket.close();
            rail.paths.remove(this);
        }
    }

    /** The socket is ready. */
    @Override
    public void run() {
        poller.serve(this);
    }

    @Override
    protected boolean poll() {
        if (listener == null) {
            return false;
        }
        boolean worked = !socket.isClear() && resume();
        boolean refused = socket.isRefused(); // before the reads, since the error overtakes what had arrived
        int bytes = 1;
        // After a lone datagram the caller may have its message, and should not wait for one more system call.
        for (int reads = 0; listener != null && reads < READS_PER_POLL && bytes != 0; reads++) {
            bytes = socket.read(rail.inbox);
            worked |= bytes != 0;
            if (bytes > 0 && !receive(bytes)) {
                break;
            }
        }
        if (overrun) {
            end("a frame was sent while the path was not writable");
        } else if (bytes == 0 && (refused || session.isClosedByPeer())) {
            end("the other side closed the connection");
        }
        return worked;
    }

    @Override
    protected boolean arm() {
        if (listener != null) {
            key.interestOps(SelectionKey.OP_READ | (socket.isClear() ? 0 : SelectionKey.OP_WRITE));
        }
        return listener == null || !(overrun || socket.isRefused() || session.isClosedByPeer());
    }

    @Override
    protected void fail(RuntimeException cause) {
        Log.warn("ToCL met an internal error and drops a udp path", cause);
        end(cause.toString());
    }

    private boolean takesFrame() {
        if (blocked) {
            overrun = true;
            poller.heat(this);
        }
        return !closed && !overrun;
    }

    private void afterFrame() {
        transmit(System.nanoTime());
        if (!session.backlog.hasRoom()) {
            blocked = true;
        }
    }

    /** Takes a batch, and returns whether more are likely to wait. */
    private boolean receive(int bytes) {
        rail.context.receivedBytes().addAndGet(bytes);
        boolean freed;
        lock.lock();
        try {
            long nowNs = System.nanoTime();
            session.accept(rail.inbox, bytes, nowNs);
            freed = proceed(nowNs);
        } finally {
            lock.unlock();
        }
        try {
            if (listener != null) {
                session.receiver.deliver(rail.inbox, listener);
            }
        } catch (ProtocolException e) {
            end(Sockets.describe(e));
        }
        announce(freed);
        return session.receiver.isWithinFrame();
    }

    private boolean resume() {
        boolean resumed;
        lock.lock();
        try {
            resumed = socket.resume();
        } finally {
            lock.unlock();
        }
        if (resumed) {
            key.interestOps(SelectionKey.OP_READ);
            advance();
        }
        return resumed;
    }

    private void ring() {
        try {
            // The answer that seems overdue may wait in the socket.
            if (poll()) {
                poller.heat(this);
            }
            advance();
        } catch (RuntimeException | VirtualMachineError e) {
            failBy(e);
        }
    }

    private void advance() {
        boolean freed = false;
        lock.lock();
        try {
            if (!closed) {
                long nowNs = System.nanoTime();
                session.advance(nowNs);
                freed = proceed(nowNs);
            }
        } finally {
            lock.unlock();
        }
        announce(freed);
    }

    /** Transmits for the polling thread, and returns whether that has made the path writable. */
    private boolean proceed(long nowNs) {
        transmit(nowNs);
        if (blocked && session.backlog.hasRoom()) {
            blocked = false;
            return true;
        }
        return false;
    }

    private void announce(boolean freed) {
        if (freed && listener != null) {
            listener.onWritable();
        }
    }

    private void transmit(long nowNs) {
        session.transmit(nowNs);
        long deadlineNs = session.deadlineNs(nowNs);
        if (!alarm.isSet() || deadlineNs - alarmNs < 0) {
            alarmNs = deadlineNs;
            alarm.ringBy(deadlineNs);
        }
        if (!socket.isClear() || socket.isRefused()) {
            poller.heat(this);
        }
    }

    private void end(String why) {
        PathListener last = listener;
        close();
        if (last != null) {
            last.onClosed(why);
        }
    }
}
