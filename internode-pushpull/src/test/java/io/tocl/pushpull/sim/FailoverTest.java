package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.stripe.Striping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Rails that fail in the middle of a message, and come back. */
class FailoverTest extends Scene {
    /** The time of 8 MiB on one cable. */
    private static final long ALONE_NS = 68 * MS;

    enum Cut {
        SILENT,
        FORTH_ONLY,
        BACK_ONLY,
        CLOSED;

        void make(Cable cable) {
            switch (this) {
                case SILENT -> cable.directions.forEach(each -> each.loss = 1);
                case FORTH_ONLY -> cable.forth.loss = 1;
                case BACK_ONLY -> cable.back.loss = 1;
                case CLOSED -> cable.disconnect(MS);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLongMessageCompletesOnTheOtherRailAndAHealedOneIsUsedAgain(Cut cut) {
        start(1000, 1000);
        for (Cable cable : world.cables) {
            timeNs(8 * MIB);
            world.clock.in(5 * MS, () -> cut.make(cable));
            assertThat(timeNs(8 * MIB)).isLessThan(ALONE_NS + 25 * MS);
            assertThat(timeNs(8 * MIB)).isLessThan(ALONE_NS + MS);
            world.clock.pass(3 * SECOND);
            heal(cable);
            world.clock.pass(300 * MS);
            assertThat(mbit(4 * MIB)).isGreaterThan(1900);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shortMessagesSurviveEitherRail(Cut cut) {
        start(1000, 1000);
        for (Cable cable : world.cables) {
            timeNs(8);
            cut.make(cable);
            for (int i = 0; i < 10; i++) {
                assertThat(timeNs(8)).isLessThan(35 * MS);
            }
            heal(cable);
            world.clock.pass(SECOND);
        }
    }

    @ParameterizedTest
    @CsvSource({"ADAPTIVE, 3", "ADAPTIVE, 20", "ROUND_ROBIN, 7"})
    void aRailThatFlapsDoesLittleHarm(Striping striping, int periodMs) {
        start(World.AUTO, striping, 1000, 1000);
        for (int i = 0; i < 400; i++) {
            double loss = i % 2;
            world.clock.in((long) i * periodMs * MS, () -> world.cables.getFirst().forth.loss = loss);
        }
        assertThat(mbit(8 * MIB)).isGreaterThan(striping == Striping.ADAPTIVE ? 900 : 700);
    }

    @Test
    void allRailsMayFailIfOneReturnsWithinTheTimeout() {
        start(1000, 1000);
        Letter letter = send(8 * MIB, unchanged -> {});
        world.clock.pass(5 * MS);
        world.cables.forEach(Cut.SILENT::make);
        world.clock.pass(World.PEER_TIMEOUT_NS - SECOND);
        heal(world.cables.getLast());
        finish(letter);
        assertThat(letter.sent).isEqualTo(Letter.End.LANDED);
    }

    @Test
    void aReceiverThatIsHeldUpGetsNothingTwice() {
        start(1000, 1000, 1000);
        mbit(4 * MIB);
        long repeated = world.near.counter("rails.repeated.bytes");
        world.clock.in(5 * MS, () -> world.far.freeze(200 * MS));
        timeNs(8 * MIB);
        assertThat(world.near.counter("rails.repeated.bytes")).isEqualTo(repeated);
    }

    private static void heal(Cable cable) {
        cable.directions.forEach(Direction::heal);
        cable.connect();
    }
}
