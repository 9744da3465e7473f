package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static io.tocl.pushpull.sim.Clock.US;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.pushpull.Endpoint;
import io.tocl.pushpull.Terms;
import io.tocl.rail.stripe.Striping;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * A thousand processes. Each has a {@link Host} for each of its links, and these share its pushed buffer and its network
 * card. {@code -Dwaves=50} has every process talk to every other.
 */
class CrowdTest {
    private static final int PROCESSES = 1000;
    private static final int KIB = 1 << 10;
    private static final int MBIT = 10_000;
    private static final long DELAY_NS = 25 * US;
    /** Far less than the others push at once. */
    private static final int PUSHED_BUFFER_BYTES = 256 * KIB;

    /** In one wave, each process calls so many others, and is called by as many. */
    private static final int CALLS = 10;

    private final List<Terms> processes = Stream.generate(
                    () -> World.terms(World.AUTO, Striping.ADAPTIVE, PUSHED_BUFFER_BYTES))
            .limit(PROCESSES)
            .toList();

    /** The calling end of each link. */
    private final List<Host> links = new ArrayList<>();

    @Test
    @Timeout(1800)
    void allTalkAtOnceOverLossyCables() {
        List<Integer> distances =
                new ArrayList<>(IntStream.rangeClosed(1, PROCESSES / 2).boxed().toList());
        Collections.shuffle(distances, new Random(1));
        for (int wave = 0; wave < Math.min(Integer.getInteger("waves", 1), distances.size() / CALLS); wave++) {
            try (World world = new World(wave)) {
                List<Direction.Medium> cards =
                        Stream.generate(CrowdTest::card).limit(PROCESSES).toList();
                for (int distance : distances.subList(wave * CALLS, (wave + 1) * CALLS)) {
                    for (int from = 0; from < PROCESSES; from++) {
                        int to = (from + distance) % PROCESSES;
                        Host caller = link(world, from, to, cards.get(from), cards.get(to), 0.02);
                        send(world, caller, anyLength(world));
                        send(world, caller.other, anyLength(world));
                    }
                }
                finish(world, 2 * CALLS * PROCESSES);
            }
        }
    }

    @Test
    void allSendToOneThatReceivesLate() {
        try (World world = new World(1)) {
            Direction.Medium in = card();
            Direction.Medium out = card();
            for (int from = 1; from < PROCESSES; from++) {
                Host caller = link(world, from, 0, in, out, 0);
                Letter letter = world.write(caller, 96 * KIB);
                letter.answerAfterNs = world.spread(US, 200 * MS);
                caller.send(letter);
                send(world, caller, 8);
                send(world, caller.other, 8);
            }
            finish(world, 3 * (PROCESSES - 1));
        }
    }

    private Host link(World world, int from, int to, Direction.Medium forth, Direction.Medium back, double loss) {
        world.start(processes.get(from), processes.get(to));
        Cable cable = new Cable(world, 0, MBIT, DELAY_NS);
        cable.forth.medium = forth;
        cable.back.medium = back;
        for (Direction direction : cable.directions) {
            direction.loss = loss;
            direction.duplication = loss;
        }
        cable.connect();
        links.add(world.near);
        return world.near;
    }

    /** Requires that every letter lands, that every link then ends by a goodbye, and that nothing stays reserved. */
    private void finish(World world, int letters) {
        await(world, () -> world.letters.stream().allMatch(Letter::hasEnded));
        assertThat(links).allMatch(link -> link.loss == null && link.other.loss == null);
        links.forEach(link -> link.act(link.endpoint::close));
        await(world, () -> links.stream().allMatch(link -> Endpoint.LEFT.equals(link.other.loss)));
        links.clear();
        world.letters.forEach(letter -> letter.audit(true));
        assertThat(world.letters).hasSize(letters).allMatch(letter -> letter.received == Letter.End.LANDED);
        assertThat(processes).allMatch(process -> process.pushed().reservedBytes() == 0);
    }

    private static void await(World world, BooleanSupplier condition) {
        for (long stepNs = MS; !condition.getAsBoolean(); stepNs *= 2) {
            assertThat(stepNs).as("the virtual time that it takes").isLessThan(10 * SECOND);
            world.clock.pass(stepNs);
        }
    }

    private static void send(World world, Host from, int length) {
        from.send(world.write(from, length));
    }

    private static int anyLength(World world) {
        return (int) (world.chance(0.03) ? world.spread(64 * KIB, 256 * KIB) : world.spread(1, 2 * KIB));
    }

    private static Direction.Medium card() {
        Direction.Medium card = new Direction.Medium();
        card.setMbit(MBIT);
        return card;
    }
}
