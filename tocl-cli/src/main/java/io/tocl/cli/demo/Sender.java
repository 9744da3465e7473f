package io.tocl.cli.demo;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.cli.bench.work.Meter;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** The near end of the demo: finds each destination by name, times a small message, and sends the file. */
public final class Sender {
    /** The parameter that names the file. */
    static final String FILE = "file";

    /** Reported when a destination has been found. */
    static final String STARTED = "started";

    /** Reported with the far end's digest, the latency and the file's time in ns, and the bytes on each rail. */
    static final String DELIVERED = "delivered";

    private static final int OPEN_CHUNKS = 4;
    private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(60);
    private static final Pace PING_PACE = new Pace(Duration.ofMillis(300), Duration.ofMillis(40), 5);

    private final Tocl tocl;
    private final Mailbox me;
    private final Address to;

    /** The collector frees it, because after a failure open transfers may still read from it. */
    private final MemorySegment buffers = Arena.ofAuto().allocate((long) OPEN_CHUNKS * Protocol.CHUNK_BYTES, 4096);

    private final MemorySegment ping = buffers.asSlice(0, Long.BYTES);

    private Sender(Tocl tocl, Mailbox me, Address to) {
        this.tocl = tocl;
        this.me = me;
        this.to = to;
    }

    /** Runs as a child of {@link DemoCommand}. */
    public static void main(String[] arguments) {
        Worker.run(arguments, Sender::sendToAll);
    }

    private static void sendToAll(Orders orders) throws IOException, InterruptedException {
        try (Tocl tocl = orders.join();
                Mailbox me = tocl.enroll("sender")) {
            for (Destination destination : Destination.values()) {
                Address to = tocl.lookup(destination.mailbox(), LOOKUP_TIMEOUT);
                Report.send(STARTED);
                new Sender(tocl, me, to).deliver(Path.of(orders.text(FILE)));
            }
        }
    }

    private void deliver(Path file) throws IOException, InterruptedException {
        double latencyNs = latencyNs();
        Map<String, Long> before = tocl.counters();
        long startNs = System.nanoTime();
        sendChunks(file);
        String digest = fetchDigest();
        List<Object> fields = new ArrayList<>(List.of(digest, latencyNs, System.nanoTime() - startNs));
        Map<String, Long> after = tocl.counters();
        for (int rail = 0; rail < Protocol.RAILS.size(); rail++) {
            fields.add(sentBytes(after, rail) - sentBytes(before, rail));
        }
        Report.send(DELIVERED, fields.toArray());
    }

    private double latencyNs() throws InterruptedException {
        Meter meter = Meter.warmedUp(this::pingPong, PING_PACE);
        double[] roundTripNs = new double[PING_PACE.rounds()];
        for (int round = 0; round < roundTripNs.length; round++) {
            roundTripNs[round] = meter.round().nsEach();
        }
        Arrays.sort(roundTripNs);
        return roundTripNs[roundTripNs.length / 2] / 2;
    }

    private void pingPong(int trips) throws InterruptedException {
        for (int i = 0; i < trips; i++) {
            me.send(to, Protocol.PING, ping);
            me.receiveInto(to, Protocol.PING, ping);
        }
    }

    /** Reads each chunk while those before it travel. */
    private void sendChunks(Path file) throws IOException, InterruptedException {
        Queue<Transfer<Void>> open = new ArrayDeque<>();
        try (FileChannel channel = FileChannel.open(file)) {
            for (long chunk = 0; ; chunk++) {
                if (open.size() == OPEN_CHUNKS) {
                    open.remove().await();
                }
                MemorySegment buffer =
                        buffers.asSlice((chunk % OPEN_CHUNKS) * Protocol.CHUNK_BYTES, Protocol.CHUNK_BYTES);
                int length = channel.read(buffer.asByteBuffer());
                if (length < 0) {
                    break;
                }
                open.add(me.sendAsync(to, Protocol.CHUNK, buffer.asSlice(0, length)));
            }
        }
        for (Transfer<Void> transfer : open) {
            transfer.await();
        }
    }

    private String fetchDigest() throws InterruptedException {
        me.send(to, Protocol.DIGEST, new byte[0]);
        try (Message digest = me.receive(to, Protocol.DIGEST)) {
            return HexFormat.of().formatHex(digest.toByteArray());
        }
    }

    private static long sentBytes(Map<String, Long> counters, int rail) {
        return counters.getOrDefault("rail." + rail + ".sent.bytes", 0L);
    }
}
