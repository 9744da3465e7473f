package io.tocl.rail;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.tocl.os.Poller;
import io.tocl.rail.Station.End;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every kind of rail promises; each kind has a subclass. The test's thread polls, and sleeps in the poller whenever
 * it can, so a rail that fails to wake it runs into the deadline.
 */
public abstract class RailConformance {
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(30);
    private static final String SECRET = "open sesame";

    protected Poller poller;
    /** The ends of the path that {@link #connect} has made. */
    protected End near;

    protected End far;

    private final List<Station> stations = new ArrayList<>();
    private InetAddress address = InetAddress.ofLiteral("127.0.0.1");

    /** Opens a rail of the kind under test. */
    protected abstract Rail open(RailContext context) throws IOException;

    /** Returns what the contexts say about restricted calls. */
    protected boolean nativeCalls() {
        return true;
    }

    /** Tells whether frames pass the JDK's TLS engine, which makes garbage for each record. */
    protected boolean encrypts() {
        return false;
    }

    @BeforeEach
    final void openPoller() throws IOException {
        poller = new Poller();
    }

    @AfterEach
    final void closeAll() {
        Thread.interrupted();
        stations.forEach(RailConformance::close);
        poller.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    final void framesOfEveryShapeArriveIntactAndInOrderBothWays(boolean placed) throws IOException {
        connect();
        if (placed) {
            near.placeBodies();
            far.placeBodies();
        }
        int count = 300;
        for (int i = 0; i < count; i++) {
            until(() -> near.path.isWritable() && far.path.isWritable());
            send(near.path, i);
            send(far.path, i);
        }
        assertReceived(far, count);
        assertReceived(near, count);
        assertThat(stations.getFirst().context.sentBytes().get()).isGreaterThan(near.path.maxBodyBytes());
        assertThat(stations.getLast().context.receivedBytes().get()).isGreaterThan(near.path.maxBodyBytes());
    }

    @Test
    final void itWorksOnIpv6() throws IOException {
        address = InetAddress.ofLiteral("::1");
        assumeTrue(NetworkInterface.getByInetAddress(address) != null, "this machine has no IPv6 loopback");
        connect();
        sendAll(near, 20);
        assertReceived(far, 20);
    }

    @Test
    final void aPathThatNobodyReadsFillsAndResumes() throws IOException {
        connect();
        int count = 0;
        for (; near.path.isWritable(); count++) {
            assertThat(count).as("frames that it takes without a poll").isLessThan(50_000);
            send(near.path, count);
        }
        until(() -> near.writables > 0);
        assertThat(near.path.isWritable()).isTrue();
        assertReceived(far, count);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    final void anInterruptedThreadSendsWhileAnotherPolls(boolean virtual) throws Exception {
        connect();
        FutureTask<Boolean> sender = new FutureTask<>(() -> {
            Thread.currentThread().interrupt();
            long deadlineNs = System.nanoTime() + PATIENCE_NS;
            for (int i = 0; i < 200 && System.nanoTime() - deadlineNs < 0; ) {
                if (near.path.isWritable()) {
                    send(near.path, i++);
                }
            }
            return Thread.interrupted();
        });
        (virtual ? Thread.ofVirtual() : Thread.ofPlatform()).start(sender);
        assertReceived(far, 200);
        assertThat(sender.get()).isTrue();
    }

    @Test
    final void anInterruptedThreadDialsAndPolls() throws IOException {
        Station caller = station(SECRET);
        Station called = station(SECRET);
        Thread.currentThread().interrupt();
        connect(caller, called);
        sendAll(near, 20);
        assertReceived(far, 20);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    final void aListenerMayAnswerAndClose() throws IOException {
        connect();
        far.afterFrame = () -> {
            send(far.path, 0);
            far.path.close();
        };
        send(near.path, 0);
        send(near.path, 1);
        assertReceived(near, 1);
        until(() -> near.closes == 1);
        assertThat(far.frames).hasSize(1);
        assertThat(far.closes).isZero();
        far.path.close();
        send(near.path, 2); // dropped
    }

    @Test
    final void aBodyWhoseArenaIsClosedThrowsAndNeverArrives() throws IOException {
        connect();
        Span body = Span.of(closedMemory(4096));
        assertThatThrownBy(() -> near.path.send(bytes(1, 8), 8, body, 0, 4096))
                .isInstanceOf(IllegalStateException.class);
        send(near.path, 0);
        until(() -> far.frames.size() + near.closes > 0);
        assertThat(far.frames).allMatch(frame -> frame.body.length == 0);
    }

    @Test
    final void aPlaceWhoseArenaIsClosedCostsNoBytes() throws IOException {
        connect();
        MemorySegment closed = closedMemory(near.path.maxBodyBytes());
        far.places = bytes -> closed.asSlice(0, bytes);
        sendAll(near, 30);
        assertReceived(far, 30);
    }

    @Test
    final void sendingAShortFrameMakesNoGarbageOfItsOwn() throws IOException {
        long allowed = encrypts() ? 8 * 4096 : 0; // the JDK's TLS engine makes some, but no buffer of a record's size
        connect();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        MemorySegment lead = bytes(1, 32);
        long least = Long.MAX_VALUE;
        for (int round = 1; round <= 2000 && least > allowed; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 8; i++) {
                near.path.send(lead, 32, lead, 0, 32);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            int expected = 8 * round;
            until(() -> far.frames.size() == expected && near.path.isWritable());
        }
        assertThat(least).isLessThanOrEqualTo(allowed);
    }

    @Test
    final void callsThatCrossMakeSeparatePaths() throws IOException {
        Station one = station(SECRET);
        Station two = station(SECRET);
        one.dial(two);
        two.dial(one);
        one.dial(two);
        until(() -> one.ends.size() == 3 && two.ends.size() == 3);
        one.ends.forEach(end -> sendAll(end, 5));
        two.ends.forEach(end -> assertReceived(end, 5));
    }

    @Test
    final void anotherSecretGetsNoPathAndIsCounted() throws IOException {
        Station stranger = station("guess");
        Station member = station(SECRET);
        stranger.dial(member);
        until(() -> stranger.failures.size() == 1 && member.gate.strangersDropped() > 0);
        assertThat(member.callers).isEmpty();
        assertThat(member.ends).isEmpty();
        assertThat(stranger.ends).isEmpty();
    }

    @Test
    final void framesAndCallsForAnEarlierProcessOnThePortAreDropped() throws IOException {
        Station caller = station(SECRET);
        Station earlier;
        // It has a poller of its own, so that the caller hears nothing of its end before the port is taken again.
        try (Poller own = new Poller()) {
            earlier = new Station(100, SECRET, address, own, nativeCalls());
            earlier.rail = open(earlier.context);
            caller.dial(earlier);
            long deadlineNs = System.nanoTime() + PATIENCE_NS;
            while ((caller.ends.isEmpty() || earlier.ends.isEmpty()) && System.nanoTime() - deadlineNs < 0) {
                poller.pollAll();
                own.pollAll();
            }
            close(earlier);
        }
        Station later = station(SECRET, earlier.rail.address().getPort());
        End old = caller.ends.getFirst();
        for (int i = 0; i < 8 && old.path.isWritable(); i++) {
            send(old.path, i);
        }
        caller.dial(earlier);
        until(() -> caller.failures.size() == 1 && later.gate.strangersDropped() > 0);
        assertThat(later.callers).isEmpty();

        connect(caller, later);
        sendAll(near, 10);
        assertReceived(far, 10);
        assertThat(later.ends).containsExactly(far);
    }

    @Test
    final void aCallerThatIsNotWelcomeIsToldSo() throws IOException {
        Station caller = station(SECRET);
        Station called = station(SECRET);
        called.welcoming = false;
        caller.dial(called);
        until(() -> caller.rejections == 1);
        assertThat(called.callers).containsExactly(caller.process);
        assertThat(caller.ends).isEmpty();
    }

    @Test
    final void aCallToAClosedRailFails() throws IOException {
        Station caller = station(SECRET);
        Station gone = station(SECRET);
        stations.remove(gone);
        close(gone);
        caller.dial(gone);
        until(() -> caller.failures.size() == 1);
        assertThat(caller.ends).isEmpty();
    }

    /** Makes two stations and a path between them. */
    protected final void connect() throws IOException {
        connect(station(SECRET), station(SECRET));
    }

    /** Makes a member of the test's cluster, which is closed after the test. */
    protected final Station station() throws IOException {
        return station(SECRET);
    }

    /** Makes a path between two stations. */
    protected final void connect(Station caller, Station called) {
        int before = caller.ends.size() + called.ends.size();
        caller.dial(called);
        until(() -> caller.ends.size() + called.ends.size() == before + 2);
        near = caller.ends.getLast();
        far = called.ends.getLast();
    }

    /** Polls until the condition holds. */
    protected final void until(BooleanSupplier condition) {
        long deadlineNs = System.nanoTime() + PATIENCE_NS;
        while (!condition.getAsBoolean()) {
            if (!poller.pollAll() && !condition.getAsBoolean()) {
                poller.sleep(deadlineNs - System.nanoTime());
            }
            assertThat(deadlineNs - System.nanoTime()).as("the time left").isPositive();
        }
    }

    /** Sends the first frames of the test's series. */
    protected final void sendAll(End from, int count) {
        for (int i = 0; i < count; i++) {
            until(from.path::isWritable);
            send(from.path, i);
        }
    }

    /** Waits for the first frames of the test's series, and checks them. */
    protected final void assertReceived(End end, int count) {
        until(() -> end.frames.size() >= count);
        assertThat(end.frames).hasSize(count);
        for (int i = 0; i < count; i++) {
            int bodyBytes = bodyBytes(i, end.path);
            assertThat(Arrays.mismatch(end.frames.get(i).head, head(i).toArray(JAVA_BYTE)))
                    .as("the first wrong byte in head %d", i)
                    .isEqualTo(-1);
            assertThat(Arrays.mismatch(
                            end.frames.get(i).body, bytes(-i, bodyBytes).toArray(JAVA_BYTE)))
                    .as("the first wrong byte in body %d", i)
                    .isEqualTo(-1);
        }
    }

    private Station station(String secret) throws IOException {
        return station(secret, 0);
    }

    private Station station(String secret, int port) throws IOException {
        Station station = new Station(stations.size() + 1L, secret, address, poller, nativeCalls());
        station.rail = open(station.context.at(port));
        stations.add(station);
        return station;
    }

    private static void close(Station station) {
        station.ends.forEach(end -> end.path.close());
        station.rail.close();
    }

    /** Sends frame {@code i} of the series, and then wipes its memory, which the path must no longer need. */
    private static void send(Path path, int i) {
        MemorySegment head = head(i);
        int headBytes = (int) head.byteSize();
        int bodyBytes = bodyBytes(i, path);
        if (bodyBytes == 0) {
            int leadBytes = Math.min(headBytes, 1 + i % Path.MAX_LEAD_BYTES);
            path.send(head, leadBytes, head, leadBytes, headBytes - leadBytes);
        } else {
            int blockBytes = new int[] {1 << 22, 24, 5000}[i / 8 % 3];
            long blocks = (bodyBytes + 3L) / blockBytes + 1;
            long size = blocks == 1 ? bodyBytes + 3L : blocks * 2 * blockBytes;
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment memory = i % 5 == 0 ? MemorySegment.ofArray(new byte[(int) size]) : arena.allocate(size);
                Span body = blocks == 1 ? Span.of(memory) : Span.ofBlocks(memory, blockBytes, 2L * blockBytes, blocks);
                body.write(3, bytes(-i, bodyBytes), 0, bodyBytes);
                path.send(head, headBytes, body, 3, bodyBytes);
                memory.fill((byte) 0);
            }
        }
        head.fill((byte) 0);
    }

    private static MemorySegment head(int i) {
        return bytes(
                i,
                switch (i % 8) {
                    case 0 -> 1 + i % 100;
                    case 2 -> Path.MAX_HEAD_BYTES;
                    case 4, 6 -> 1 + new Random(i).nextInt(Path.MAX_HEAD_BYTES);
                    default -> Path.MAX_LEAD_BYTES - i % Path.MAX_LEAD_BYTES;
                });
    }

    private static int bodyBytes(int i, Path path) {
        return switch (i % 8) {
            case 1 -> i;
            case 3 -> path.maxBodyBytes();
            case 5, 7 -> 1 + new Random(i).nextInt(path.maxBodyBytes());
            default -> 0;
        };
    }

    private static MemorySegment bytes(int seed, int count) {
        byte[] bytes = new byte[count];
        new Random(seed).nextBytes(bytes);
        return MemorySegment.ofArray(bytes);
    }

    private static MemorySegment closedMemory(long bytes) {
        try (Arena arena = Arena.ofShared()) {
            return arena.allocate(bytes);
        }
    }
}
