package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tocl.pushpull.PushedBuffer;
import io.tocl.pushpull.Tally;
import io.tocl.pushpull.Terms;
import io.tocl.rail.stripe.Striping;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How rails that work share the bytes. */
class StripingTest extends Scene {
    @ParameterizedTest
    @EnumSource
    void noFragmentIsLongerThanTheTermsSay(Striping striping) {
        Terms terms = new Terms(World.AUTO, striping, KIB, World.PEER_TIMEOUT_NS, new PushedBuffer(MIB), new Tally());
        world.start(terms, World.terms(World.AUTO, striping, MIB));
        world.lay(1000, LAN_DELAY_NS).connect();
        world.lay(100, LAN_DELAY_NS).connect();
        timeNs(MIB);
        assertThat(world.near.counter("rails.fragments")).isBetween(1023L, 1200L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1000", "1000 1000 1000 1000", "2000 1000 100", "10000 1000", "100 10"})
    void adaptiveStripingGetsTheSum(String rates) {
        double[] mbits = Arrays.stream(rates.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        start(mbits);
        assertThat(mbit(16 * MIB)).isGreaterThan(0.98 * Arrays.stream(mbits).sum());
    }

    @Test
    void itFillsALongLink() {
        world.lay(1000, 5 * MS);
        start(1000);
        mbit(16 * MIB);
        assertThat(mbit(16 * MIB)).isGreaterThan(1600);
    }

    @Test
    void itFollowsRatesThatChange() {
        start(2000, 100);
        mbit(8 * MIB);
        world.cables.get(0).forth.medium.setMbit(100);
        world.cables.get(1).forth.medium.setMbit(2000);
        assertThat(mbit(8 * MIB)).isGreaterThan(0.95 * 2100);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 100 * KIB, MIB, 8 * MIB})
    void aVerySlowRailNeverSlowsTheBest(int length) {
        start(1000);
        mbit(length);
        double alone = mbit(length);
        audit();
        start(1, 1000);
        mbit(length);
        assertThat(mbit(length)).isGreaterThan(0.97 * alone);
    }

    @Test
    void twoRailsThroughOneBottleneckGetAllOfIt() {
        world.lay(1000, LAN_DELAY_NS).forth.medium = world.lay(1000, LAN_DELAY_NS).forth.medium;
        start();
        assertThat(mbit(16 * MIB)).isGreaterThan(980);
    }

    @Test
    void roundRobinGivesEqualSharesAndSoWaitsForTheSlowest() {
        start(World.AUTO, Striping.ROUND_ROBIN, 2000, 1000, 100);
        assertThat(mbit(8 * MIB)).isCloseTo(300, withinPercentage(10));
        assertThat(carried(2)).isCloseTo(carried(0), withinPercentage(10));
    }

    @Test
    void weightsFixTheShares() {
        world.lay(1000, LAN_DELAY_NS).weight = 3;
        start(World.AUTO, Striping.WEIGHTED, 1000);
        mbit(8 * MIB);
        assertThat(carried(0)).isCloseTo(3 * carried(1), withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(ints = {8, MIB})
    void aPinnedLetterKeepsToItsRail(int length) {
        start(1000, 100);
        timeNs(length, letter -> letter.rail = 1);
        assertThat(carried(0)).isZero();
        assertThat(carried(1)).isEqualTo(length);
    }

    @Test
    void itWaitsForARailThatIsStillConnectingAndHoldsUpNoOther() {
        start(1000);
        Cable late = world.lay(1000, LAN_DELAY_NS);
        world.near.endpoint.awaitRails(1 << 1);
        Letter pinned = send(MIB, letter -> letter.rail = 1);
        timeNs(MIB);
        world.clock.pass(SECOND);
        late.connect();
        finish(pinned);
        assertThat(carried(1)).isEqualTo(MIB);
    }

    @Test
    void itLeavesARailThatFails() {
        start(1000, 1000);
        world.clock.in(MS, () -> world.cables.get(1).forth.loss = 1);
        assertThat(timeNs(MIB, letter -> letter.rail = 1)).isLessThan(SECOND);
        assertThat(carried(0)).isPositive();
    }
}
