package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static io.tocl.pushpull.sim.Clock.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tocl.pushpull.PushPolicy;
import io.tocl.rail.stripe.Striping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes ahead of the pull, and what that gains. */
class PushTest extends Scene {
    private static final long DELAY_NS = 2 * MS;

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "80, 680, 760", "80, 100000, 100080", "0, 9223372036854775807, 1048576"})
    void fixedLengthsAreWhatGoesAhead(long first, long second, long pushed) {
        start(new PushPolicy(false, first, second, true, true), Striping.ADAPTIVE, 1000);
        assertThat(pushedOfALateLetter()).isEqualTo(pushed);
    }

    @ParameterizedTest
    @CsvSource({"100, 2000", "1000, 100", "1000, 2000"})
    void autoPushesWhatThePathHoldsInARoundTrip(int mbit, int delayUs) {
        world.lay(mbit, delayUs * US);
        start();
        mbit(4 * MIB);
        assertThat(pushedOfALateLetter()).isCloseTo(mbit * 2L * delayUs / 8, withinPercentage(20));
    }

    @Test
    void theOverlapHidesTheRoundTripOfThePull() {
        long lengthNs = 8L * 2 * MIB;
        assertThat(timeOnALongLinkNs(World.AUTO)).isLessThan(DELAY_NS + lengthNs + MS / 2);
        assertThat(timeOnALongLinkNs(new PushPolicy(true, 0, 0, true, false)))
                .isGreaterThan(3 * DELAY_NS + lengthNs - MS / 2);
    }

    @Test
    void aPushedBufferThatChangesItsSizeIsHonouredAndLosesNothing() {
        start(new PushPolicy(false, 0, Long.MAX_VALUE, true, true), Striping.ADAPTIVE, 1000);
        for (long bytes : new long[] {100_000, 0, 500_000}) {
            world.far.terms.pushed().resize(bytes);
            assertThat(pushedOfALateLetter()).as("held before the sender knows").isLessThanOrEqualTo(bytes);
            world.clock.pass(SECOND);
            assertThat(pushedOfALateLetter()).isEqualTo(bytes);
        }
    }

    @Test
    void shortLettersPassALongOne() {
        start(1000);
        Letter longOne = send(16 * MIB, unchanged -> {});
        world.clock.pass(20 * MS);
        assertThat(timeNs(8)).isLessThan(5 * MS);
        assertThat(timeNs(100 * KIB)).isLessThan(15 * MS);
        assertThat(longOne.hasEnded()).isFalse();
        finish(longOne);
    }

    @Test
    void aFloodOfShortLettersDoesNotStarveALongOne() {
        world.lay(1000, LAN_DELAY_NS).forth.bufferBytes = 256 * KIB;
        start();
        Letter longOne = send(MIB, unchanged -> {});
        world.clock.pass(MS);
        for (int i = 0; i < 1000; i++) {
            send(32 * KIB, unchanged -> {});
        }
        finish(longOne);
        assertThat(world.letters.getLast().hasEnded()).isFalse();
        finish(world.letters.getLast());
    }

    /** Returns how much of a letter the far host holds when its receive comes. */
    private long pushedOfALateLetter() {
        long sentBefore = world.near.counter("push.sent.bytes") - world.far.counter("push.dropped.bytes");
        Letter letter = send(MIB, late -> late.answerAfterNs = Letter.NEVER);
        world.clock.pass(200 * MS);
        long held = world.near.counter("push.sent.bytes") - world.far.counter("push.dropped.bytes") - sentBefore;
        world.far.act(letter::answer);
        finish(letter);
        return held;
    }

    private long timeOnALongLinkNs(PushPolicy push) {
        audit();
        world.lay(1000, DELAY_NS);
        start(push, Striping.ADAPTIVE);
        mbit(4 * MIB);
        return timeNs(2 * MIB);
    }
}
