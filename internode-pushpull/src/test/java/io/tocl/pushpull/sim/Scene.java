package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static io.tocl.pushpull.sim.Clock.US;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.pushpull.PushPolicy;
import io.tocl.rail.stripe.Striping;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;

/** A world that a test sets up by hand. Its times are virtual, so they are the same on every machine. */
abstract class Scene {
    static final int KIB = 1 << 10;
    static final int MIB = 1 << 20;
    static final long LAN_DELAY_NS = 25 * US;

    World world = new World(1);

    @AfterEach
    final void audit() {
        try (World done = world) {
            done.letters.forEach(letter -> letter.audit(true));
        }
        world = new World(1);
    }

    /** Connects the hosts by a short cable of each rate, and by those that were laid before. */
    final void start(PushPolicy push, Striping striping, double... mbits) {
        world.start(World.terms(push, striping, 16 * MIB), World.terms(push, striping, 16 * MIB));
        for (double mbit : mbits) {
            world.lay(mbit, LAN_DELAY_NS);
        }
        world.cables.forEach(Cable::connect);
        world.clock.pass(100 * MS);
    }

    final void start(double... mbits) {
        start(World.AUTO, Striping.ADAPTIVE, mbits);
    }

    final Letter send(int length, Consumer<Letter> options) {
        Letter letter = world.write(world.near, length);
        options.accept(letter);
        world.near.send(letter);
        return letter;
    }

    /** Sends a letter, and returns how long it took to land. */
    final long timeNs(int length, Consumer<Letter> options) {
        long startNs = world.clock.nowNs();
        Letter letter = send(length, options);
        finish(letter);
        return letter.receivedNs - startNs;
    }

    final long timeNs(int length) {
        return timeNs(length, letter -> {});
    }

    final void finish(Letter letter) {
        assertThat(world.clock.runUntil(letter::hasEnded, 20 * SECOND))
                .as("the letter has ended")
                .isTrue();
    }

    /** Sends long letters, each after the one before has completed, and returns their rate after the first. */
    final double mbit(int length) {
        int count = 3;
        timeNs(length);
        long startNs = world.clock.nowNs();
        for (int i = 0; i < count; i++) {
            timeNs(length);
        }
        return 8000.0 * count * length / (world.clock.nowNs() - startNs);
    }

    /** Returns the bytes of fragments that a rail has taken from the near host. */
    final long carried(int rail) {
        return world.cables.get(rail).forth.bodyBytes;
    }
}
