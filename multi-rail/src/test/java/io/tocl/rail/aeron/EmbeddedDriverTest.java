package io.tocl.rail.aeron;

import static io.aeron.protocol.HeaderFlyweight.HDR_TYPE_DATA;
import static io.aeron.protocol.HeaderFlyweight.HDR_TYPE_SETUP;
import static io.aeron.protocol.HeaderFlyweight.HDR_TYPE_SM;
import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.SetupFlyweight;
import io.aeron.protocol.StatusMessageFlyweight;
import io.tocl.rail.Handshake;
import io.tocl.rail.Hex;
import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import io.tocl.rail.aeron.Notice.Kind;
import io.tocl.spi.Span;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddedDriverTest extends RailConformance {
    private static final MemorySegment WORD = MemorySegment.ofArray(new byte[8]);

    @TempDir
    Path shm;

    private boolean offloads = true;
    private Station caller;
    private Station called;
    private Relay relay;

    @Override
    protected Rail open(RailContext context) throws IOException {
        return AeronRails.open(context, shm, null);
    }

    @Override
    protected boolean nativeCalls() {
        return offloads;
    }

    @AfterEach
    void closeRelay() {
        if (relay != null) {
            relay.close();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lostAndRepeatedDatagramsCostNoFrame(boolean offloads) throws IOException {
        this.offloads = offloads;
        connectByRelay();
        Random random = new Random(4);
        relay.fate = datagram -> random.nextInt(50) == 0 ? 0 : random.nextInt(20) == 0 ? 2 : 1;
        sendAll(near, 40);
        sendAll(far, 40);
        assertReceived(far, 40);
        assertReceived(near, 40);
        assertThat(counters(caller).get("aeron.retransmits")).isPositive();
        assertThat(caller.gate.strangersDropped() + called.gate.strangersDropped())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"1472, 1472", "1372, 1344", "600, 512"})
    void aPathThatSilentlyDropsLongDatagramsGetsShortOnes(int carriedBytes, long chosenBytes) throws IOException {
        openRelay();
        relay.fate = datagram -> datagram.limit() > carriedBytes ? 0 : 1;
        dialByRelay();
        sendAll(near, 8);
        sendAll(far, 8);
        assertReceived(far, 8);
        assertReceived(near, 8);
        assertThat(counters(caller)).containsEntry("datagram.bytes", chosenBytes);
    }

    @Test
    void lossLeavesAWindowInWhichTheNextLossShows() throws IOException {
        offloads = false;
        connectByRelay();
        AtomicInteger count = new AtomicInteger();
        AtomicInteger leastBytes = new AtomicInteger(Integer.MAX_VALUE);
        relay.fate = datagram -> {
            if (count.get() > 100 && Relay.typeOf(datagram) == HDR_TYPE_SM) {
                leastBytes.accumulateAndGet(new StatusMessageFlyweight(datagram).receiverWindowLength(), Math::min);
            }
            return carriesData(datagram) && count.incrementAndGet() % 20 == 0 ? 0 : 1;
        };
        sendAll(near, 20);
        assertReceived(far, 20);
        assertThat(leastBytes.get()).isBetween(FlooredCubic.MIN_WINDOW_BYTES, Driver.TERM_BYTES / 2);
    }

    @Test
    void theFirstOfEveryKindOfDatagramMayBeLost() throws IOException {
        openRelay();
        Set<Integer> seen = new HashSet<>();
        relay.fate = datagram -> seen.add(datagram.getInt(4)) ? 0 : 1; // its version, flags or kind, and type
        dialByRelay();
        sendAll(near, 1);
        assertReceived(far, 1);
        near.path.close();
        until(() -> far.closes == 1);
    }

    @Test
    void aLastFrameThatIsLostArrivesBeforeTheEnd() throws IOException {
        connectByRelay();
        AtomicBoolean lost = new AtomicBoolean();
        relay.fate = datagram -> carriesData(datagram) && !lost.getAndSet(true) ? 0 : 1;
        sendAll(near, 1);
        near.path.close();
        until(() -> far.closes == 1);
        assertThat(lost).isTrue();
        assertReceived(far, 1);
    }

    @Test
    void aFrameAndAGoodbyeHaveTheBytesOfVersion1() throws IOException {
        openRelay();
        Handshake handshake = relay.dial();
        until(() -> caller.ends.size() + called.ends.size() == 2);
        String token = HexFormat.of().formatHex(handshake.sharedKey(), 0, 8);
        List<String> seen = new ArrayList<>();
        relay.fate = datagram -> {
            byte[] bytes = new byte[datagram.limit()];
            datagram.get(0, bytes);
            seen.add(HexFormat.of().formatHex(bytes));
            return 1;
        };
        MemorySegment text = MemorySegment.ofArray(Hex.bytes("0a0b0c0d0e"));
        caller.ends.getFirst().path.send(text, 2, Span.of(text), 2, 3);
        caller.ends.getFirst().path.close();
        until(() -> called.ends.getFirst().closes == 1);

        String piece = "25000000 00c00100 00000000" + token + "00000000 02000000 03000000 0a0b 0c0d0e";
        String goodbye = "28000000 0106ffff .{32}" + token + "4000000000000000";
        assertThat(seen)
                .anyMatch(datagram -> datagram.startsWith(piece.replace(" ", "")))
                .anyMatch(datagram -> datagram.matches(goodbye.replace(" ", "")));
    }

    @Test
    void aFrameLeavesDuringItsSend() throws IOException {
        Station receiver = station();
        Station sender = station();
        connect(sender, receiver);
        Port port = ((AeronRail) receiver.rail).port;
        while (port.receive() != null) {
            assertThat(carriesData(port.arrived)).isFalse();
        }
        near.path.send(WORD, 8, WORD, 0, 0);
        assertThat(port.receive()).isEqualTo(sender.rail.address());
        assertThat(carriesData(port.arrived)).isTrue();
    }

    @Test
    void theLogsOfAPathAreFreedAlsoIfItsPeerIsSilent() throws IOException {
        connectByRelay();
        sendAll(near, 40);
        assertReceived(far, 40);
        assertThat(logs()).isEqualTo(4);
        relay.fate = datagram -> 0;
        near.path.send(WORD, 8, WORD, 0, 0);
        near.path.close();
        far.path.close();
        until(() -> logs() == 0);
        connect(caller, called);
        sendAll(near, 10);
        assertReceived(far, 10);
        assertThat(counters(caller)).containsEntry("aeron.errors", 0L).containsEntry("aeron.clients", 1L);
    }

    @Test
    void theFolderIsPrivateAndGoesWithTheRail() throws IOException {
        Station station = station();
        File[] folders = shm.toFile().listFiles(File::isDirectory);
        assertThat(folders).hasSize(1);
        assertThat(Files.getPosixFilePermissions(folders[0].toPath()))
                .isEqualTo(PosixFilePermissions.fromString("rwx------"));
        station.rail.close();
        assertThat(shm).isEmptyDirectory();
    }

    @Test
    void strangersCostNoLogAndABoundedNumberOfHandshakes() throws IOException {
        Station host = station();
        Station stranger = station();
        Random random = new Random(7);
        try (DatagramChannel socket = DatagramChannel.open()) {
            socket.connect(host.rail.address());
            for (int i = 1; i <= 300; i++) {
                socket.write(i % 3 == 0 ? hugeSetup(random) : noise(random));
                int sent = i;
                until(() -> host.gate.strangersDropped() == sent);
            }
            socket.configureBlocking(false);
            assertThat(socket.read(ByteBuffer.allocate(100))).as("an answer").isZero();
            for (int i = 0; i < Rail.MAX_CALLERS + 10; i++) {
                byte[] hello = stranger.gate.call(0, host.process, 0, stranger).opening();
                socket.write(new Notice(Kind.HELLO, i, 1, 1472, hello).write());
                poller.pollAll();
            }
            until(() -> host.gate.strangersDropped() >= 310);
        }
        assertThat(logs()).isZero();
        connect(station(), host);
        sendAll(near, 10);
        assertReceived(far, 10);
    }

    @Test
    void aMemberCannotAskForALargerLog() throws IOException {
        openRelay();
        AtomicBoolean changed = new AtomicBoolean();
        relay.fate = datagram -> {
            if (Relay.typeOf(datagram) == HDR_TYPE_SETUP && !changed.getAndSet(true)) {
                new SetupFlyweight(datagram).termLength(1 << 26);
            }
            return 1;
        };
        dialByRelay();
        assertThat(changed).isTrue();
        try (Stream<Path> files = Files.walk(shm)) {
            assertThat(files).allMatch(file -> file.toFile().length() < 1 << 24);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "-1, 0", "7, 0", "2147483647, 0", "8, -1", "8, 2147483647", "65, 1", "9, 1"})
    void anImpossibleLengthCostsThatPathOnly(int headBytes, int bodyBytes) throws IOException {
        connectByRelay();
        Station.End victim = far;
        relay.fate = datagram -> {
            if (carriesData(datagram)) {
                datagram.putLong(DataHeaderFlyweight.RESERVED_VALUE_OFFSET, FrameReader.lengths(headBytes, bodyBytes));
            }
            return 1;
        };
        near.path.send(WORD, 8, WORD, 0, 0);
        until(() -> victim.closes == 1 && near.closes == 1);
        assertThat(victim.frames).isEmpty();
        connect(caller, called);
        sendAll(near, 5);
        assertReceived(far, 5);
    }

    @ParameterizedTest
    @CsvSource({"1, -32, 40", "1, 8, 40", "1, 524256, 40", "0, 0, 524320", "0, 0, -32"})
    void aFrameThatWouldLeaveItsTermIsDropped(short type, int offset, int length) throws IOException {
        connectByRelay();
        AtomicBoolean changed = new AtomicBoolean();
        relay.fate = datagram -> {
            if (carriesData(datagram) && !changed.getAndSet(true)) {
                datagram.putInt(0, length)
                        .putShort(DataHeaderFlyweight.TYPE_FIELD_OFFSET, type)
                        .putInt(DataHeaderFlyweight.TERM_OFFSET_FIELD_OFFSET, offset);
            }
            return 1;
        };
        long dropped = called.gate.strangersDropped();
        near.path.send(WORD, 8, WORD, 0, 0);
        until(() -> far.frames.size() == 1);
        assertThat(called.gate.strangersDropped()).isGreaterThan(dropped);
    }

    @Test
    void interruptsAtAnyMomentCostAtMostTheCallsThatTheyHit() throws Exception {
        Station one = station();
        Station two = station();
        Thread test = Thread.currentThread();
        AtomicBoolean over = new AtomicBoolean();
        Thread storm = Thread.ofPlatform().start(() -> {
            while (!over.get()) {
                test.interrupt();
                LockSupport.parkNanos(100_000);
            }
        });
        try {
            for (int i = 1; i <= 10; i++) {
                one.dial(two);
                int calls = i;
                until(() -> one.ends.size() + one.failures.size() == calls);
            }
        } finally {
            over.set(true);
            while (storm.isAlive()) {
                Thread.onSpinWait();
            }
            Thread.interrupted();
        }
        connect(one, two);
        sendAll(near, 10);
        assertReceived(far, 10);
    }

    private void openRelay() throws IOException {
        caller = station();
        called = station();
        relay = new Relay(poller, caller, called);
    }

    private void dialByRelay() throws IOException {
        relay.dial();
        until(() -> caller.ends.size() + called.ends.size() == 2);
        near = caller.ends.getFirst();
        far = called.ends.getFirst();
    }

    private void connectByRelay() throws IOException {
        openRelay();
        dialByRelay();
    }

    private long logs() {
        return logsIn(shm.toFile());
    }

    private static long logsIn(File file) {
        File[] children = file.listFiles();
        return children == null
                ? (file.getName().endsWith(".logbuffer") ? 1 : 0)
                : Stream.of(children).mapToLong(EmbeddedDriverTest::logsIn).sum();
    }

    static Map<String, Long> counters(Station station) {
        Map<String, Long> counters = new HashMap<>();
        station.rail.count("", counters);
        return counters;
    }

    private static boolean carriesData(ByteBuffer datagram) {
        return Relay.typeOf(datagram) == HDR_TYPE_DATA && datagram.getInt(0) > 0;
    }

    private static ByteBuffer hugeSetup(Random random) {
        ByteBuffer datagram = ByteBuffer.allocate(SetupFlyweight.HEADER_LENGTH);
        new SetupFlyweight(datagram)
                .sessionId(random.nextInt())
                .streamId(random.nextInt())
                .termLength(1 << 30)
                .mtuLength(1408)
                .headerType(HDR_TYPE_SETUP)
                .frameLength(SetupFlyweight.HEADER_LENGTH);
        return datagram;
    }

    /** Most of it starts like a frame, so that it gets past the first check. */
    private static ByteBuffer noise(Random random) {
        byte[] bytes = new byte[1 + random.nextInt(100)];
        random.nextBytes(bytes);
        ByteBuffer datagram = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length >= 8 && random.nextInt(4) > 0) {
            datagram.putInt(0, bytes.length).put(4, (byte) 0).putShort(6, (short) (random.nextInt(8) - 1));
        }
        return datagram;
    }
}
