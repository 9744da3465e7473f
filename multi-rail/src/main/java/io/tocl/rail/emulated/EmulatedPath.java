package io.tocl.rail.emulated;

import io.tocl.os.Alarm;
import io.tocl.os.Log;
import io.tocl.os.Poller;
import io.tocl.os.Source;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of each frame until the emulated link would have carried it, and then sends it on the real path. See
 * {@link Path} for who may call.
 */
final class EmulatedPath extends Source implements Path, PathListener {
    private static final int MAX_HELD_BYTES = 64 << 20;
    private static final int FRAME_OVERHEAD_BYTES = 64;
    /** An alarm may ring this late, so the last stretch before a frame is due is spent polling. */
    private static final long POLLED_NS = 1_200_000;

    private record Frame(MemorySegment bytes, int headBytes, long dueNs) {
        int bodyBytes() {
            return (int) bytes.byteSize() - headBytes;
        }
    }

    private final SpinLock lock = new SpinLock();
    private final ArrayDeque<Frame> held = new ArrayDeque<>();
    private final Path path;
    private final Emulator link;
    private final Poller poller;
    private final Alarm alarm;
    private long heldBytes;
    private volatile boolean full;
    private boolean closed;
    private @Nullable PathListener listener;

    EmulatedPath(Path path, Emulator link, Poller poller) {
        super(false);
        this.path = path;
        this.link = link;
        this.poller = poller;
        alarm = poller.alarm(this::onWritable);
    }

    /** Returns the listener for the real path, which is null if {@code to} is. */
    @Nullable
    PathListener start(@Nullable PathListener to) {
        if (to == null) {
            close();
            return null;
        }
        listener = closed ? null : to;
        return this;
    }

    @Override
    public int maxBodyBytes() {
        return path.maxBodyBytes();
    }

    @Override
    public boolean isWritable() {
        return !full;
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        MemorySegment bytes = begin(lead, leadBytes, restBytes);
        MemorySegment.copy(rest, restOffset, bytes, leadBytes, restBytes);
        hold(bytes, leadBytes + restBytes);
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        MemorySegment bytes = begin(lead, leadBytes, bodyBytes);
        body.read(bodyOffset, bytes, leadBytes, bodyBytes);
        hold(bytes, leadBytes);
    }

    @Override
    public void close() {
        lock.lock();
        try {
            long nowNs = System.nanoTime();
            for (Frame frame : held) {
                if (frame.dueNs - nowNs > 0) {
                    link.cancel(frame.bytes.byteSize());
                }
            }
            while (!held.isEmpty() && path.isWritable()) {
                passOn();
            }
            held.clear();
            closed = true;
        } finally {
            lock.unlock();
        }
        listener = null;
        alarm.cancel();
        path.close();
    }

    @Override
    public void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes) {
        if (listener != null) {
            listener.onFrame(buffer, offset, headBytes, bodyBytes);
        }
    }

    @Override
    public void onBody(MemorySegment buffer, long offset, int bytes) {
        if (listener != null) {
            listener.onBody(buffer, offset, bytes);
        }
    }

    @Override
    public @Nullable MemorySegment place() {
        return listener == null ? null : listener.place();
    }

    @Override
    public void onPlaced(int bytes) {
        if (listener != null) {
            listener.onPlaced(bytes);
        }
    }

    @Override
    public void onWritable() {
        poller.heat(this);
    }

    @Override
    public void onClosed(String why) {
        PathListener to = listener;
        close();
        if (to != null) {
            to.onClosed(why);
        }
    }

    @Override
    protected boolean poll() {
        boolean worked = false;
        boolean relieved;
        lock.lock();
        try {
            while (!held.isEmpty() && System.nanoTime() - held.getFirst().dueNs >= 0 && path.isWritable()) {
                passOn();
                worked = true;
            }
            relieved = full && heldBytes < MAX_HELD_BYTES / 2;
            if (relieved) {
                full = false;
            }
        } finally {
            lock.unlock();
        }
        if (relieved && listener != null) {
            listener.onWritable();
        }
        return worked;
    }

    @Override
    protected boolean arm() {
        lock.lock();
        try {
            if (held.isEmpty() || !path.isWritable()) {
                return true;
            }
            long wakeNs = held.getFirst().dueNs - POLLED_NS;
            if (System.nanoTime() - wakeNs >= 0) {
                return false;
            }
            alarm.ringBy(wakeNs);
            return true;
        } finally {
            lock.unlock();
        }
    }

    @Override
    protected void fail(RuntimeException cause) {
        Log.warn("ToCL met an internal error and drops an emulated connection", cause);
        onClosed(cause.toString());
    }

    private static MemorySegment begin(MemorySegment lead, int leadBytes, int moreBytes) {
        MemorySegment bytes = MemorySegment.ofArray(new byte[leadBytes + moreBytes]);
        MemorySegment.copy(lead, 0, bytes, 0, leadBytes);
        return bytes;
    }

    private void hold(MemorySegment bytes, int headBytes) {
        lock.lock();
        try {
            if (!closed) {
                held.addLast(new Frame(bytes, headBytes, link.carry((int) bytes.byteSize(), System.nanoTime())));
                heldBytes += bytes.byteSize() + FRAME_OVERHEAD_BYTES;
                full = heldBytes >= MAX_HELD_BYTES;
            }
        } finally {
            lock.unlock();
        }
        poller.heat(this);
    }

    private void passOn() {
        Frame frame = held.removeFirst();
        heldBytes -= frame.bytes.byteSize() + FRAME_OVERHEAD_BYTES;
        if (frame.bodyBytes() == 0) {
            path.send(frame.bytes, 1, frame.bytes, 1, frame.headBytes - 1);
        } else {
            path.send(frame.bytes, frame.headBytes, Span.of(frame.bytes), frame.headBytes, frame.bodyBytes());
        }
    }
}
