package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Letter.check;

import io.tocl.pushpull.Lane;
import io.tocl.pushpull.MalformedFrameException;
import io.tocl.rail.Path;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;

/** One end of a connection. It holds its user to the rules of a path, and itself keeps far fewer than a rail does. */
final class Plug implements Path {
    private record Frame(MemorySegment bytes, int headBytes) {
        int length() {
            return (int) bytes.byteSize();
        }
    }

    private final ArrayDeque<Frame> arrived = new ArrayDeque<>();
    private final World world;
    private final Host host;
    private final Direction out;
    private final int maxBodyBytes;
    private Plug other;
    private Lane lane;
    private int bufferedBytes;
    private boolean full;
    private boolean closed;
    /** How much of the first frame that has arrived was reported. */
    private int reportedBytes;

    Plug(World world, Host host, Direction out, int maxBodyBytes) {
        this.world = world;
        this.host = host;
        this.out = out;
        this.maxBodyBytes = maxBodyBytes;
    }

    void open(Plug otherEnd, int rail, int weight) {
        other = otherEnd;
        host.act(() -> lane = host.endpoint.attach(this, rail, weight, host.nowNs()));
    }

    @Override
    public int maxBodyBytes() {
        return maxBodyBytes;
    }

    @Override
    public boolean isWritable() {
        return !full;
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        check(leadBytes + restBytes <= MAX_HEAD_BYTES, "a head is too long");
        MemorySegment bytes = begin(lead, leadBytes, restBytes);
        MemorySegment.copy(rest, restOffset, bytes, leadBytes, restBytes);
        launch(new Frame(bytes, leadBytes + restBytes));
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        check(bodyBytes > 0 && bodyBytes <= maxBodyBytes, "a body has an impossible length");
        check(!host.returnedSources.contains(body), "a source is read after its send has ended");
        MemorySegment bytes = begin(lead, leadBytes, bodyBytes);
        body.read(bodyOffset, bytes, leadBytes, bodyBytes);
        out.bodyBytes += bodyBytes;
        launch(new Frame(bytes, leadBytes));
    }

    @Override
    public void close() {
        host.act(() -> {
            closed = true;
            host.endpoint.detach(lane, host.nowNs());
        });
    }

    private MemorySegment begin(MemorySegment lead, int leadBytes, int moreBytes) {
        check(!full && !closed, "a frame is sent on a path that takes none");
        check(leadBytes > 0 && leadBytes <= MAX_LEAD_BYTES, "a lead has an impossible length");
        MemorySegment bytes = MemorySegment.ofArray(new byte[leadBytes + moreBytes]);
        MemorySegment.copy(lead, 0, bytes, 0, leadBytes);
        return bytes;
    }

    private void launch(Frame frame) {
        long leftInNs = out.occupy(frame.length(), world.clock.nowNs());
        bufferedBytes += frame.length();
        full = bufferedBytes >= out.bufferBytes;
        world.clock.in(leftInNs, () -> {
            for (int copies = world.chance(out.duplication) ? 2 : 1; copies > 0; copies--) {
                if (!world.chance(out.loss)) {
                    world.clock.in(out.delayNs + world.random.nextLong(out.jitterNs + 1), () -> other.arrive(frame));
                }
            }
            bufferedBytes -= frame.length();
            if (full) {
                host.act(this::resume);
            }
        });
    }

    private void resume() {
        if (full && !closed && bufferedBytes < out.bufferBytes) {
            full = false;
            host.endpoint.onWritable(host.nowNs());
        }
    }

    private void arrive(Frame frame) {
        arrived.addLast(frame);
        if (arrived.size() == 1) {
            host.act(this::report);
        }
    }

    /** Reports a head or a piece of a body. Other things may happen before the next piece. */
    private void report() {
        if (closed) {
            return;
        }
        Frame frame = arrived.getFirst();
        int left = frame.length() - reportedBytes;
        if (reportedBytes == 0) {
            reportedBytes = frame.headBytes;
            try {
                host.endpoint.onFrame(lane, frame.bytes, 0, frame.headBytes, left - frame.headBytes, host.nowNs());
            } catch (MalformedFrameException e) {
                throw new AssertionError("a sound frame is taken for " + e.getMessage(), e);
            }
        } else {
            reportedBytes += reportBody(frame, world.chance(world.raggedness) ? 1 + world.random.nextInt(left) : left);
        }
        if (reportedBytes == frame.length()) {
            arrived.removeFirst();
            reportedBytes = 0;
        }
        if (!arrived.isEmpty()) {
            long pauseNs = world.chance(world.raggedness) ? world.spread(1, 3 * Clock.MS) : 0;
            world.clock.in(pauseNs, () -> host.act(this::report));
        }
    }

    private int reportBody(Frame frame, int wanted) {
        MemorySegment place = world.random.nextBoolean() ? host.endpoint.place(lane) : null;
        if (place == null || !place.scope().isAlive()) {
            host.endpoint.onBody(lane, frame.bytes, reportedBytes, wanted, host.nowNs());
            return wanted;
        }
        check(place.byteSize() <= frame.length() - reportedBytes, "a place is longer than the rest of its body");
        int bytes = (int) Math.min(wanted, place.byteSize());
        MemorySegment.copy(frame.bytes, reportedBytes, place, 0, bytes);
        host.endpoint.onPlaced(lane, bytes, host.nowNs());
        return bytes;
    }
}
