package io.tocl.pushpull;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.pushpull.Recorder.Frame;
import io.tocl.rail.Wire;
import io.tocl.spi.Link;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** What is written can be read back, and whatever else arrives is either harmless or refused as malformed. */
class FramesTest {
    private static final PushPolicy PAPER = new PushPolicy(false, 80, 680, true, true);
    private static final long[] EDGES = {
        0, 1, -1, 8, 255, 65_536, Integer.MAX_VALUE, Integer.MIN_VALUE, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE
    };

    @Property(seed = "1", tries = 200)
    void aHeaderGivesBackItsKindAndLength(
            @ForAll @IntRange(min = Records.MESSAGE, max = Records.CONFIRMED_OFFER) int kind,
            @ForAll @IntRange(max = Link.MAX_WHOLE_BYTES) int length) {
        int header = Records.header(kind, length);
        int fixedBytes = kind == Records.MESSAGE ? Records.MESSAGE_BYTES : Records.OFFER_BYTES;
        assertThat(Records.kind(header)).isEqualTo(kind);
        assertThat(Records.payloadBytes(header)).isEqualTo(length);
        assertThat(Records.bytes(header)).isEqualTo(fixedBytes + Math.ceilDiv(length, 8) * 8);
    }

    @Property(seed = "2", tries = 200)
    void messagesOfAnyEnvelopeAndLengthComeBack(
            @ForAll long source, @ForAll long target, @ForAll int tag, @ForAll long seed)
            throws MalformedFrameException {
        Random random = new Random(seed);
        PushPolicy push = new PushPolicy(false, random.nextInt(2000), random.nextInt(9000), true, random.nextBoolean());
        Recorder one = new Recorder(push);
        Recorder other = new Recorder(push);
        List<String> sent = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            MemorySegment payload = noise(random, random.nextInt(1 << random.nextInt(17)));
            if (random.nextBoolean()) {
                one.sendWhole(source + i, target, tag, payload);
            } else {
                one.offer(source + i, target, tag, payload);
            }
            sent.add(Recorder.describe(source + i, target, tag, payload));
        }
        settle(one, other);
        assertThat(other.received).isEqualTo(sent);
    }

    @Property(seed = "3", tries = 1000)
    void arbitraryBytesAreMalformedOrHarmless(
            @ForAll @Size(min = 1, max = 120) byte[] head, @ForAll @IntRange(max = 20) int bodyBytes) {
        Frame frame = new Frame(MemorySegment.ofArray(head), MemorySegment.ofArray(new byte[bodyBytes]));
        assertMalformedIfAnything(catchThrowable(() -> new Recorder(PAPER).take(frame)));
    }

    /** Noise seldom gets past the first word, so this damages one frame of a sound conversation, and goes on with it. */
    @Property(seed = "4", tries = 5000)
    void aDamagedFrameIsMalformedOrHarmless(@ForAll long seed) {
        Random random = new Random(seed);
        Recorder one = new Recorder(PAPER);
        Recorder other = new Recorder(PAPER);
        for (Recorder each : List.of(one, other)) {
            each.sendWhole(1, 2, 3, noise(random, random.nextInt(30)));
            each.offer(1, 2, 3, noise(random, random.nextInt(10_000)));
            each.offer(1, 2, 3, noise(random, random.nextInt(100)));
        }
        assertMalformedIfAnything(catchThrowable(() -> {
            for (int i = random.nextInt(8); i > 0; i--) {
                one.trade(other);
            }
            one.endpoint.transmit(0);
            if (!one.sent.isEmpty()) {
                one.sent.addFirst(damage(one.sent.removeFirst(), random));
            }
            settle(one, other);
        }));
    }

    private static Frame damage(Frame frame, Random random) {
        byte[] bytes = frame.head().toArray(JAVA_BYTE);
        MemorySegment head = MemorySegment.ofArray(bytes);
        int word = random.nextInt(bytes.length / 8) * 8;
        long edge = EDGES[random.nextInt(EDGES.length)];
        switch (random.nextInt(7)) {
            case 0 -> bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            case 1 -> bytes[word] = (byte) random.nextInt(12);
            case 2 -> head.set(Wire.LONG, word, edge);
            case 3 -> head.set(Wire.INT, word + 4L * random.nextInt(2), (int) edge);
            case 4 -> head.set(Wire.LONG, word, head.get(Wire.LONG, word) + random.nextInt(-9, 10));
            case 5 -> head = MemorySegment.ofArray(Arrays.copyOf(bytes, random.nextInt(1, bytes.length + 20)));
            default -> {
                return new Frame(head, noise(random, random.nextInt(3) * 6000));
            }
        }
        return new Frame(head, frame.body());
    }

    private static void assertMalformedIfAnything(Throwable thrown) {
        if (thrown != null) {
            assertThat(thrown).isInstanceOf(MalformedFrameException.class);
        }
    }

    private static void settle(Recorder one, Recorder other) throws MalformedFrameException {
        for (int trades = 0; one.trade(other); trades++) {
            assertThat(trades).as("frames without the passing of time").isLessThan(1000);
        }
    }

    private static MemorySegment noise(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return MemorySegment.ofArray(bytes);
    }
}
