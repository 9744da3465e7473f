package io.tocl.runtime.net;

import io.tocl.os.Log;
import io.tocl.pushpull.Endpoint;
import io.tocl.pushpull.Lane;
import io.tocl.pushpull.MalformedFrameException;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.runtime.events.Events;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Feeds what arrives on one path to its link's endpoint. Only the polling thread calls. */
final class Connection implements PathListener {
    final Lane lane;
    final boolean dialled;
    final long sinceNs = System.nanoTime();

    private final NetTransport transport;
    private final NetLink link;
    private final Endpoint endpoint;
    private final OpenRail rail;
    private final Path path;
    private boolean closed;
    private boolean stalled;

    /** The caller holds the link's lock. */
    Connection(NetTransport transport, NetLink link, OpenRail rail, Path path, boolean dialled) {
        this.transport = transport;
        this.link = link;
        this.rail = rail;
        this.path = path;
        this.dialled = dialled;
        endpoint = link.endpoint;
        lane = endpoint.attach(path, rail.context.index(), rail.setting.weight(), sinceNs);
        rail.paths.incrementAndGet();
        Events.connection(link.process, rail.context.index(), true, dialled ? "dialled" : "called");
    }

    boolean isClosed() {
        return closed;
    }

    /** As of the last {@link #noteStall}. */
    boolean isStalled() {
        return stalled;
    }

    /** The caller holds the link's lock. */
    void noteStall(long nowNs) {
        boolean before = stalled;
        stalled = lane.stalledForNs(nowNs) > 0;
        if (stalled && !before) {
            Events.stall(link.process, rail.context.index(), "nothing is acknowledged");
            link.onRailFailed(this, rail.context.index(), "nothing is acknowledged");
        }
    }

    /** The caller holds the link's lock, and transmits afterwards. */
    void close() {
        close("closed by this process");
    }

    private void close(String cause) {
        if (!closed) {
            Events.connection(link.process, rail.context.index(), false, cause);
            closed = true;
            path.close();
            endpoint.detach(lane, System.nanoTime());
            rail.paths.decrementAndGet();
        }
    }

    @Override
    public void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes) {
        long nowNs = link.enter();
        try {
            endpoint.onFrame(lane, buffer, offset, headBytes, bodyBytes, nowNs);
        } catch (MalformedFrameException e) {
            transport.gate.dropMalformed(String.valueOf(e.getMessage()));
            close();
            link.review();
        } catch (RuntimeException | VirtualMachineError e) {
            giveUp(e);
        } finally {
            link.exit(true);
        }
    }

    @Override
    public void onBody(MemorySegment buffer, long offset, int bytes) {
        long nowNs = link.enter();
        try {
            endpoint.onBody(lane, buffer, offset, bytes, nowNs);
        } catch (RuntimeException | VirtualMachineError e) {
            giveUp(e);
        } finally {
            link.exit(true);
        }
    }

    @Override
    public @Nullable MemorySegment place() {
        link.lock.lock();
        try {
            return endpoint.place(lane);
        } finally {
            link.lock.unlock();
        }
    }

    @Override
    public void onPlaced(int bytes) {
        boolean last = true;
        long nowNs = link.enter();
        try {
            last = endpoint.onPlaced(lane, bytes, nowNs);
        } catch (RuntimeException | VirtualMachineError e) {
            giveUp(e);
        } finally {
            link.exit(last);
        }
    }

    @Override
    public void onWritable() {
        long nowNs = link.enter();
        try {
            endpoint.onWritable(nowNs);
        } finally {
            link.exit(true);
        }
    }

    @Override
    public void onClosed(String why) {
        link.enter();
        try {
            if (!stalled && !endpoint.isEnded()) {
                link.onRailFailed(this, rail.context.index(), why);
            }
            close(why);
            link.review();
        } finally {
            link.exit(true);
        }
    }

    /** What had arrived is used up, so going on would lose it silently. */
    private void giveUp(Throwable cause) {
        endpoint.end(
                "has sent what this process could not take (" + cause.getClass().getSimpleName() + ")");
        Log.warn("ToCL gives up a link whose message it could not take", cause);
    }
}
