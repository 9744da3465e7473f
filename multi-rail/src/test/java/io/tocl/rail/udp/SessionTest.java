package io.tocl.rail.udp;

import static io.tocl.rail.udp.Pair.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ProtocolException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The protocol of the {@code udp} rail on simulated networks. All times are virtual. */
class SessionTest {
    private static final int MIB = 1 << 20;
    private static final int SEEDS = Integer.getInteger("seeds", 1000);

    @Test
    void framesArriveIntactOnceAndInOrderThroughStorms() {
        for (long seed = 0; seed < SEEDS; seed++) {
            try {
                storm(seed);
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e, e);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 50, 0.95", "0.01, 50, 0.9", "0.01, 2000, 0.8", "0.05, 50, 0.6", "0, 20000, 0.9"})
    void randomLossIsNotTakenForABottleneck(double loss, long delayUs, double leastShare) {
        Pair pair = new Pair(1, 16 * MIB, 1472);
        pair.bothCables(cable -> {
            cable.loss = loss;
            cable.delayNs = delayUs * 1000;
            cable.queueNs = Math.max(cable.queueNs, 2 * cable.delayNs);
        });
        pair.transfer(16 * MIB);
        assertThat(pair.transfer(64 * MIB)).isGreaterThan(leastShare);
    }

    @ParameterizedTest
    @CsvSource({"10, 20000", "100, 10000", "100, 500", "1000, 200"})
    void aBottleneckIsFilledAndNotFlooded(int mbit, long queueUs) {
        Pair pair = new Pair(2);
        pair.bothCables(cable -> {
            cable.bytesPerNs = mbit / 8000.0;
            cable.queueNs = queueUs * 1000;
        });
        assertThat(pair.transfer(mbit * 50_000L + 4 * MIB)).isGreaterThan(0.85);
        assertThat(pair.caller.out.overflowBytes).isLessThan(pair.caller.out.sentBytes / 10);
    }

    @Test
    void onlyWhatIsLostIsRepeated() {
        Pair pair = new Pair(3);
        pair.bothCables(cable -> cable.loss = 0.02);
        pair.transfer(16 * MIB);
        assertThat(pair.caller.commons.retransmitted.get()).isBetween(1L, pair.caller.commons.sent.get() * 3 / 100);
        assertThat(pair.called.commons.duplicates.get()).isZero();
    }

    @Test
    void datagramsThatOvertakeEachOtherAreSeldomRepeated() {
        Pair pair = new Pair(4);
        pair.caller.out.jitterNs = 200_000;
        assertThat(pair.transfer(16 * MIB)).isGreaterThan(0.85);
        assertThat(pair.called.commons.duplicates.get()).isLessThan(pair.caller.commons.sent.get() / 100);
    }

    @Test
    void aPausedReceiverIsSentNothingTwiceAndNoMoreThanItsSocketHolds() {
        int capacityBytes = 208 * 1024;
        Pair pair = new Pair(5, capacityBytes, 1472);
        assertThat(pair.transfer(8 * MIB)).isGreaterThan(0.9);
        long before = pair.caller.out.sentBytes;
        pair.called.paused = true;
        pair.caller.quotaBytes = 8 * MIB;
        pair.runFor(20_000 * MS);
        assertThat(pair.caller.out.sentBytes - before).isLessThan(capacityBytes);
        assertThat(pair.caller.session.backlog.heldBytes()).isLessThan(MIB);
        pair.called.paused = false;
        pair.finish();
        assertThat(pair.caller.commons.retransmitted.get()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {Pair.FLOOR_BYTES, 1252, 1471, 8972})
    void theLongestDatagramIsFoundWithoutAnyHelpFromThePath(int carriedBytes) {
        Pair pair = new Pair(6, 4 * MIB, 8972);
        pair.caller.out.maxDatagramBytes = carriedBytes;
        pair.caller.out.queueNs = 1000 * MS;
        pair.transfer(16 * MIB);
        pair.runFor(100 * MS);
        assertThat(pair.caller.session.recovery.mtu.bytes()).isEqualTo(carriedBytes);
        assertThat(pair.caller.commons.retransmitted.get()).isZero();
    }

    @Test
    void datagramsFollowAPathThatNarrowsAndWidensAgain() {
        Pair pair = new Pair(7);
        pair.transfer(MIB);
        pair.caller.out.maxDatagramBytes = 1000;
        pair.transfer(8 * MIB);
        assertThat(pair.caller.session.recovery.mtu.bytes()).isEqualTo(1000);
        pair.caller.out.maxDatagramBytes = 1472;
        pair.runFor(2000 * MS);
        pair.transfer(MIB);
        assertThat(pair.caller.session.recovery.mtu.bytes()).isEqualTo(1472);
    }

    @Test
    void offsetsGoOnBeyondTheir32Bits() {
        assertThat(Format.widen(5, (1L << 32) - 3)).isEqualTo((1L << 32) + 5);
        assertThat(Format.widen(-3, (1L << 32) + 5)).isEqualTo((1L << 32) - 3);
        assertThat(Format.widen(Integer.MIN_VALUE, Integer.MAX_VALUE)).isEqualTo(1L << 31);
    }

    /** The columns are the kind, the length, and the four words from the newest serial on. */
    @ParameterizedTest
    @CsvSource({
        "0, 40, 0, 0, 1, 0", // no such kind
        "5, 40, 0, 0, 1, 0", // a step of the handshake
        "1, 32, 0, 0, 1, 0", // no bytes
        "1, 40, 0, 0, 0, 0", // serials start at 1
        "1, 40, 0, 0, 2000000, 0",
        "1, 40, 0, 0, 1, -8",
        "1, 40, 0, 0, 1, 9000000", // beyond the window
        "1, 40, 1, 0, 1, 0", // acknowledges a serial that was not sent
        "1, 40, 0, 1, 1, 0", // and a byte
        "2, 24, 0, 0, 1, 0",
        "3, 40, 0, 0, 0, 0",
        "4, 40, 0, 0, 0, 0"
    })
    void aMalformedDatagramCostsOnlyItself(int kind, int length, int newest, int received, int serial, int offset) {
        Pair pair = new Pair(8);
        Buffer datagram = new Buffer(64);
        datagram.bytes.putInt(Format.NEWEST, newest).putInt(Format.RECEIVED, received);
        datagram.bytes.putInt(Format.SERIAL, serial).putInt(Format.OFFSET, offset);
        datagram.seal(0, kind, length, Pair.CALLER_TOKEN);
        pair.called.take(datagram, length, 0);
        assertThat(pair.called.commons.malformed.get()).isOne();
        assertThat(pair.called.session.isClosedByPeer()).isFalse();
        pair.transfer(MIB / 4);
        assertThat(pair.caller.commons.retransmitted.get()).isZero();
    }

    @Test
    void aDamagedDatagramDoesNotCostItsNeighboursInTheBatch() {
        Pair pair = new Pair(9);
        pair.caller.out.damage = 0.02;
        pair.transfer(8 * MIB);
        long damaged = pair.called.commons.malformed.get() + pair.called.strangers;
        assertThat(pair.caller.commons.retransmitted.get()).isBetween(1L, damaged * 11 / 10);
    }

    @Test
    void aDatagramOfAnotherPathIsAStrangers() {
        Pair pair = new Pair(10);
        Buffer datagram = new Buffer(Format.COMMON_BYTES);
        datagram.seal(0, Format.CLOSE, Format.COMMON_BYTES, Pair.CALLER_TOKEN + 1);
        pair.called.take(datagram, Format.COMMON_BYTES, 0);
        assertThat(pair.called.strangers).isOne();
        assertThat(pair.called.session.isClosedByPeer()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "-1, 0", "66561, 0", "65, 1", "8, -1", "8, 262145"})
    void aFrameOfAnImpossibleLengthIsRefused(int headBytes, int bodyBytes) {
        Side side = new Pair(11).called;
        Buffer stream = new Buffer(Format.PREFIX_BYTES);
        stream.bytes.putInt(Format.HEAD_LENGTH, headBytes).putInt(Format.BODY_LENGTH, bodyBytes);
        assertThatThrownBy(() -> new FrameReader(side.commons.large).read(stream, 0, Format.PREFIX_BYTES, side))
                .isInstanceOf(ProtocolException.class);
    }

    /** Changes the weather several times, then heals the network, and requires completion, silence and free memory. */
    private static void storm(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Pair pair = new Pair(seed, 4096 << random.nextInt(11), random.nextBoolean() ? 1472 : 8972);
        for (int spell = 0; spell < 6; spell++) {
            for (Side side : new Side[] {pair.caller, pair.called}) {
                side.quotaBytes = Math.max(0, side.quotaBytes) + random.nextInt(1 << random.nextInt(8, 21));
                side.paused = random.nextInt(8) == 0;
                upset(side.out, random);
            }
            pair.runFor(random.nextLong(MS << random.nextInt(10)));
        }
        pair.caller.paused = false;
        pair.called.paused = false;
        pair.bothCables(cable -> {
            cable.clear = true;
            cable.loss = Math.min(cable.loss, 0.1);
        });
        pair.finish();
        pair.runFor(20_000 * MS);
        for (Side side : new Side[] {pair.caller, pair.called}) {
            assertThat(side.session.backlog.heldBytes() + side.session.receiver.heldBytes())
                    .isZero();
            assertThat(side.session.deadlineNs(pair.nowNs)).isEqualTo(pair.nowNs + Session.IDLE_NS);
        }
    }

    private static void upset(Cable cable, SplittableRandom random) {
        cable.loss = new double[] {0, 0, 0.01, 0.1, 0.5, 1}[random.nextInt(6)];
        cable.duplication = random.nextBoolean() ? 0 : 0.1;
        cable.damage = random.nextBoolean() ? 0 : 0.03;
        cable.delayNs = 1000L << random.nextInt(14);
        cable.jitterNs = random.nextBoolean() ? 0 : 1000L << random.nextInt(15);
        cable.bytesPerNs = 0.002 * (1 << random.nextInt(10));
        cable.queueNs = 100_000L << random.nextInt(9);
        cable.maxDatagramBytes = random.nextBoolean() ? 9000 : random.nextInt(Pair.FLOOR_BYTES, 9000);
        cable.clear = random.nextInt(10) > 0;
    }
}
