package io.tocl.rail.aeron;

import io.tocl.os.Alarm;
import io.tocl.os.Log;
import io.tocl.os.Poller;
import io.tocl.os.Source;
import io.tocl.rail.Handshake;
import io.tocl.rail.Rail;
import io.tocl.rail.RailContext;
import io.tocl.rail.aeron.Notice.Kind;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.file.Path;
import java.util.Map;
import org.agrona.collections.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * A port, a driver and their paths, and when each is looked at. Datagrams wake the poller; an alarm serves Aeron's
 * timers, ever more seldom while nothing happens. See {@link Rail} for who may call.
 */
final class AeronRail extends Source implements Rail {
    private static final int BYTES_PER_POLL = 48 * 1024;

    final RailContext context;
    final Port port;
    final Driver driver;
    final Switchboard switchboard = new Switchboard(this);

    private final Poller poller;
    private final Alarm timer;
    /** Replaced on each change, so that a listener may cause one during a walk. */
    private volatile AeronPath[] paths = new AeronPath[0];
    /** Whether something has arrived or been read that the driver has not reacted to. */
    private boolean unsettled;
    /** Whether a frame has left or arrived since the timer last rang. */
    private volatile boolean active;

    private long activeNs = System.nanoTime();
    private boolean closed;

    AeronRail(RailContext context, Path shmDir, @Nullable Path driverDir) throws IOException {
        super(true);
        this.context = context;
        poller = context.poller();
        Alarm alarm = poller.alarm(this::onTimer);
        timer = alarm;
        port = new Port(context.address(), context.port(), context.nativeCalls() && driverDir == null);
        try {
            driver = driverDir == null
                    ? new EmbeddedDriver(port, shmDir, () -> alarm.ringIn(EmbeddedDriver.RETRY_NS))
                    : new ExternalDriver(context.address(), driverDir);
        } catch (IOException | RuntimeException e) {
            port.close();
            throw e;
        }
        poller.watch(port.channel, SelectionKey.OP_READ, () -> poller.serve(this));
        timer.ringIn(driver.restNs(0, false));
    }

    @Override
    public InetSocketAddress address() {
        return port.address;
    }

    @Override
    public void dial(InetSocketAddress remote, Handshake handshake) {
        switchboard.dial(remote, handshake);
    }

    @Override
    public void count(String prefix, Map<String, Long> counters) {
        driver.count(prefix, counters);
        int shortestBytes = port.datagramBytes;
        long logBytes = 0;
        for (AeronPath path : paths) {
            shortestBytes = Math.min(shortestBytes, path.datagramBytes());
            logBytes += Driver.PATH_BYTES;
        }
        counters.put(prefix + "aeron.log.bytes", logBytes);
        counters.put(prefix + "datagram.bytes", (long) shortestBytes);
        counters.put(prefix + "datagram.max.bytes", (long) port.datagramBytes);
        counters.put(prefix + "socket.buffer.bytes", (long) port.receiveBufferBytes);
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        switchboard.close();
        boolean interrupted = Thread.interrupted();
        driver.lock.lock();
        try {
            for (AeronPath path : paths) {
                path.discard();
            }
            paths = new AeronPath[0];
            driver.close();
        } finally {
            driver.lock.unlock();
            timer.cancel();
            port.close();
            Driver.restore(interrupted);
        }
    }

    ByteBuffer notice(Kind kind, long call, int datagramBytes, byte[] content) {
        return new Notice(kind, call, driver.dataPort(), datagramBytes, content).write();
    }

    /** Sends a notice. Whoever needs it repeats it or its question, so it may be lost. */
    void send(ByteBuffer notice, InetSocketAddress to) {
        driver.lock.lock();
        try {
            port.departures.send(notice, to);
        } finally {
            driver.lock.unlock();
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only the polling thread writes
    void add(AeronPath path) {
        paths = ArrayUtil.add(paths, path);
        active = false;
        noteActivity();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only the polling thread writes
    void remove(AeronPath path) {
        paths = ArrayUtil.remove(paths, path);
    }

    /** Any thread calls, after a send. If {@code heldUp}, the polling thread has to tell the path's listener more. */
    void onSent(boolean heldUp) {
        noteActivity();
        if (heldUp || driver instanceof ExternalDriver) {
            poller.heat(this);
        }
    }

    @Override
    protected boolean poll() {
        if (closed) {
            return false;
        }
        // Not right after the work that calls for it: then the polling thread has a message to return with.
        settle();
        boolean arrived = receive();
        boolean worked = pollPaths();
        unsettled = arrived || worked;
        if (worked) {
            noteActivity();
        }
        return unsettled;
    }

    @Override
    protected boolean arm() {
        if (closed) {
            return true;
        }
        settle();
        unsettled = pollPaths();
        return !unsettled;
    }

    @Override
    protected void fail(RuntimeException cause) {
        Log.warn("ToCL met an internal error and drops the connections of an aeron rail", cause);
        for (AeronPath path : paths) {
            path.end(cause.toString());
        }
    }

    private void onTimer() {
        long nowNs = System.nanoTime();
        if (active) {
            active = false;
            activeNs = nowNs;
        }
        try {
            driver.serve();
            if (pollPaths()) {
                unsettled = true;
                activeNs = nowNs;
                poller.heat(this);
            }
        } finally {
            // Retries have just set it to the shortest time. What other threads set shows in the flags read below.
            timer.cancel();
            if (!closed) {
                timer.ringIn(driver.restNs(active ? 0 : nowNs - activeNs, paths.length > 0));
            }
        }
    }

    private void noteActivity() {
        if (!active) {
            active = true;
            timer.ringIn(driver.restNs(0, true));
        }
    }

    private void settle() {
        if (unsettled) {
            unsettled = false;
            driver.lock.lock();
            try {
                driver.pump();
            } finally {
                driver.lock.unlock();
            }
        }
    }

    private boolean pollPaths() {
        boolean worked = false;
        for (AeronPath path : paths) {
            worked |= path.poll();
        }
        return worked;
    }

    /** Reads on only after a long datagram: after a short one, another read would most likely just delay it. */
    private boolean receive() {
        for (int bytes = 0; bytes < BYTES_PER_POLL; ) {
            InetSocketAddress from = port.receive();
            if (from == null) {
                return bytes > 0;
            }
            if (!takeFrames(from)) {
                context.gate().dropStranger();
            }
            if (port.arrived.position() < Port.MIN_DATAGRAM_BYTES) {
                break;
            }
            bytes += port.arrived.position();
        }
        return true;
    }

    /** Returns false at the first frame that is a stranger's. */
    private boolean takeFrames(InetSocketAddress from) {
        int at = 0;
        do {
            int length = port.frameBytes(at);
            if (length == 0) {
                return false;
            }
            boolean taken = Notice.isNotice(port.arrived, at)
                    ? takeNotice(Notice.read(port.arrived.slice(at, length)), from)
                    : driver.take(at, length, from);
            if (!taken) {
                return false;
            }
            at += length;
        } while (at < port.arrived.position());
        return true;
    }

    private boolean takeNotice(@Nullable Notice notice, InetSocketAddress from) {
        if (notice == null) {
            return false;
        }
        return switch (notice.kind()) {
            case HELLO, PROOF -> switchboard.take(notice, from);
            case GOODBYE -> {
                for (AeronPath path : paths) {
                    path.takeGoodbye(notice);
                }
                yield true;
            }
            // These may come twice, or after the end.
            case CHALLENGE, VERDICT, REFUSAL, PROBE -> {
                switchboard.take(notice, from);
                yield true;
            }
        };
    }
}
