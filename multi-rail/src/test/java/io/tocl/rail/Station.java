package io.tocl.rail;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.os.Poller;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A process as a rail sees it, which records all that happens to it. */
public final class Station implements Peer {
    /** A frame that has arrived whole. */
    public static final class Frame {
        public final byte[] head;
        public final byte[] body;

        Frame(byte[] head, byte[] body) {
            this.head = head;
            this.body = body;
        }
    }

    /** This station's end of one path. */
    public static final class End implements PathListener {
        public final Path path;
        public final List<Frame> frames = new ArrayList<>();
        /** Gives the memory for the rest of a body from its length, or null. */
        public IntFunction<MemorySegment> places = bytes -> null;

        public Runnable afterFrame = () -> {};
        public int writables;
        public int closes;

        private Frame open;
        private int filled;
        private MemorySegment place;

        End(Path path) {
            this.path = path;
        }

        /** Offers native memory for every body. */
        public void placeBodies() {
            MemorySegment memory = Arena.ofAuto().allocate(path.maxBodyBytes());
            places = bytes -> memory.asSlice(0, bytes);
        }

        @Override
        public void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes) {
            if (open != null || closes > 0) {
                throw new AssertionError("a frame within a body, or after the end");
            }
            open = new Frame(buffer.asSlice(offset, headBytes).toArray(JAVA_BYTE), new byte[bodyBytes]);
            filled = 0;
            onBody(buffer, offset, 0);
        }

        @Override
        public void onBody(MemorySegment buffer, long offset, int bytes) {
            MemorySegment.copy(buffer, JAVA_BYTE, offset, open.body, filled, bytes);
            filled += bytes;
            if (filled == open.body.length) {
                frames.add(open);
                open = null;
                afterFrame.run();
            }
        }

        @Override
        public MemorySegment place() {
            place = places.apply(open.body.length - filled);
            return place;
        }

        @Override
        public void onPlaced(int bytes) {
            onBody(place, 0, bytes);
        }

        @Override
        public void onWritable() {
            writables++;
        }

        @Override
        public void onClosed(String why) {
            closes++;
        }
    }

    public final long process;
    public final Gate gate;
    public final RailContext context;
    public final List<End> ends = new ArrayList<>();
    public final List<String> failures = new ArrayList<>();
    public final List<Long> callers = new ArrayList<>();
    public boolean welcoming = true;
    public int rejections;
    public Rail rail;

    /** Makes one whose rail is yet to be set. */
    public Station(long process, String secret, InetAddress address, Poller poller, boolean nativeCalls) {
        this.process = process;
        gate = new Gate(7, process, () -> secret.getBytes(StandardCharsets.UTF_8), (host, caller) -> {
            callers.add(caller);
            return welcoming ? this : null;
        });
        context = new RailContext(0, address, poller, gate, nativeCalls);
    }

    /** Calls another station. */
    public void dial(Station other) {
        rail.dial(other.rail.address(), gate.call(0, other.process, 0, this));
    }

    @Override
    public PathListener onConnected(Path path, int localRail, int remoteRail, boolean dialled) {
        ends.add(new End(path));
        return ends.getLast();
    }

    @Override
    public void onDialFailed(int localRail, int remoteRail, String why, boolean timedOut) {
        failures.add(why);
    }

    @Override
    public void onUnwelcome() {
        rejections++;
    }
}
