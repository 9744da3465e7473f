package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Clock.MS;
import static io.tocl.pushpull.sim.Clock.SECOND;
import static io.tocl.pushpull.sim.Clock.US;
import static io.tocl.pushpull.sim.Letter.check;

import io.tocl.pushpull.Endpoint;
import io.tocl.pushpull.PushPolicy;
import io.tocl.pushpull.Terms;
import io.tocl.rail.stripe.Striping;
import io.tocl.spi.Link;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * One run. Its seed chooses the settings, the cables, the traffic and the faults. After the storm at least one cable
 * heals, and then everything has to complete; or else a host has died, and the other has to find out.
 */
public final class Storm implements LongConsumer {
    private static final long PATIENCE_NS = 20 * SECOND;

    private World world;
    private long lengthNs;

    /** Runs a seed. A broken promise throws an {@link AssertionError} that names it. */
    @Override
    public void accept(long seed) {
        try (World fresh = new World(seed)) {
            world = fresh;
            run();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("seed " + seed + ": " + e.getMessage() + "; repeat it with -Dseed=" + seed, e);
        }
    }

    private void run() {
        lengthNs = world.spread(MS, 2 * SECOND);
        world.raggedness = world.oneOf(List.of(0.0, 0.1, 0.5));
        world.start(terms(), terms());
        for (int i = world.random.nextInt(4); i >= 0; i--) {
            layCable();
        }
        for (long i = world.spread(1, 60); i > 0; i--) {
            planLetter();
        }
        if (world.chance(0.1)) {
            sometime(this::flood);
        }
        for (long i = world.spread(1, 30); i > 1; i--) {
            sometime(this::strike);
        }
        if (world.chance(0.1)) {
            endByDeath();
        } else {
            endByHealing();
        }
    }

    private Terms terms() {
        long first = world.oneOf(List.of(0L, 80L, world.spread(1, 100_000)));
        long second = world.oneOf(List.of(0L, 680L, world.spread(1, 1 << 20), Long.MAX_VALUE));
        PushPolicy push = new PushPolicy(world.chance(0.4), first, second, world.chance(0.7), world.chance(0.7));
        Striping striping = world.chance(0.5) ? Striping.ADAPTIVE : world.oneOf(List.of(Striping.values()));
        return World.terms(push, striping, pushedBufferBytes());
    }

    private long pushedBufferBytes() {
        return world.oneOf(List.of(0L, world.spread(1, 1 << 20), 16L << 20));
    }

    private void layCable() {
        Cable cable = world.lay((double) world.spread(10, 40_000), world.spread(2 * US, 20 * MS));
        cable.weight = (int) world.spread(1, 10);
        cable.maxBodyBytes = (int) world.spread(4096, 512 * 1024);
        for (Direction direction : cable.directions) {
            direction.bufferBytes = (int) world.spread(1, 4 << 20);
            if (world.chance(0.3)) {
                worsen(direction);
            }
        }
        world.clock.in(world.chance(0.8) ? 0 : world.random.nextLong(lengthNs), cable::connect);
    }

    private void planLetter() {
        Host from = anyHost();
        int edge = world.oneOf(List.of(1, 80, 760, 1024, 4096, Link.MAX_WHOLE_BYTES));
        long length = world.chance(0.2) ? edge - 1 + world.random.nextInt(3) : world.spread(1, 1 << 20);
        Letter letter = world.write(from, (int) length);
        letter.offered = world.chance(0.2);
        letter.push = world.chance(0.9);
        letter.confirmed = world.chance(0.1);
        letter.refusing = world.chance(0.05);
        letter.rail = world.chance(0.15) ? world.random.nextInt(5) : -1;
        letter.answerAfterNs = world.chance(0.5) ? 0 : world.chance(0.1) ? Letter.NEVER : world.spread(US, lengthNs);
        sometime(() -> {
            from.send(letter);
            perhapsSoon(0.1, () -> from.act(letter::withdraw));
            perhapsSoon(0.03, letter::closeSource);
            perhapsSoon(0.03, letter::closeTarget);
        });
    }

    /** Sends many short letters at once, or now and then more long ones than the link has room for. */
    private void flood() {
        Host from = anyHost();
        boolean overflowing = world.chance(0.1);
        for (long i = overflowing ? 80 : world.spread(50, 600); i > 0; i--) {
            from.send(world.write(from, overflowing ? Link.MAX_WHOLE_BYTES : world.random.nextInt(600)));
        }
    }

    private void strike() {
        Cable cable = world.oneOf(world.cables);
        Direction direction = world.oneOf(cable.directions);
        Host host = anyHost();
        long forNs = world.spread(100 * US, lengthNs);
        switch (world.random.nextInt(9)) {
            case 0 -> worsen(direction);
            case 1 -> direction.loss = 1;
            case 2 -> cable.directions.forEach(each -> each.loss = 1);
            case 3 -> direction.blockedUntilNs = Math.max(direction.blockedUntilNs, world.clock.nowNs() + forNs);
            case 4 -> {
                cable.disconnect(forNs);
                perhapsSoon(0.7, cable::connect);
            }
            case 5 -> direction.medium.setMbit((double) world.spread(10, 40_000));
            case 6 -> host.freeze(forNs);
            case 7 -> host.terms.pushed().resize(pushedBufferBytes());
            default -> cable.directions.forEach(Direction::heal);
        }
    }

    private void worsen(Direction direction) {
        direction.loss = world.oneOf(List.of(0.0, 0.02, 0.3));
        direction.duplication = world.oneOf(List.of(0.0, 0.02, 0.3));
        direction.jitterNs = world.chance(0.5) ? 0 : world.spread(US, 30 * MS);
    }

    private void endByHealing() {
        world.clock.pass(lengthNs);
        Cable survivor = world.oneOf(world.cables);
        for (Cable cable : world.cables) {
            if (cable.equals(survivor) || world.chance(0.5)) {
                cable.directions.forEach(Direction::heal);
                cable.connect();
            }
        }
        await(
                "letters are stuck behind those that nobody receives, or for good",
                () -> world.letters.stream()
                        .allMatch(each ->
                                each.hasEnded() || (each.answerAfterNs == Letter.NEVER && each.isWaitingForAnswer())));
        for (Letter letter : world.letters) {
            if (letter.answerAfterNs == Letter.NEVER && letter.isWaitingForAnswer()) {
                letter.receiver().act(letter::answer);
            }
        }
        await(
                "a letter that was received late is stuck",
                () -> world.letters.stream().allMatch(Letter::hasEnded));
        if (world.chance(0.05)) {
            world.clock.pass(2 * World.PEER_TIMEOUT_NS);
        }
        check(world.near.loss == null && world.far.loss == null, "a link ends though a cable works");
        leave();
        audit(true);
    }

    private void leave() {
        Host leaver = anyHost();
        leaver.send(world.write(leaver, 0));
        leaver.act(leaver.endpoint::close);
        await("a goodbye does not arrive", () -> Endpoint.LEFT.equals(leaver.other.loss));
        // The last acknowledgement may take a dead cable. The runtime then learns the end from the closed connections.
        world.clock.runUntil(() -> leaver.loss != null, World.PEER_TIMEOUT_NS + 2 * SECOND);
        check(leaver.loss != null, "a goodbye never ends");
    }

    private void endByDeath() {
        world.clock.pass(world.random.nextLong(lengthNs));
        Host dead = anyHost();
        dead.freeze(1000 * SECOND);
        world.clock.runUntil(() -> dead.other.loss != null, World.PEER_TIMEOUT_NS + PATIENCE_NS);
        check(dead.other.loss != null, "a host waits for the dead without end");
        audit(false);
    }

    private void audit(boolean linkLasted) {
        world.letters.forEach(letter -> letter.audit(linkLasted));
        for (Host host : List.of(world.near, world.far)) {
            check(host.loss == null || host.terms.pushed().reservedBytes() == 0, "the pushed buffer leaks");
        }
    }

    private void await(String otherwise, BooleanSupplier condition) {
        // In steps, since the condition costs more than an event.
        for (long stepNs = MS; !condition.getAsBoolean(); stepNs *= 2) {
            check(stepNs < PATIENCE_NS, otherwise);
            world.clock.pass(stepNs);
        }
    }

    private Host anyHost() {
        return world.chance(0.7) ? world.near : world.far;
    }

    private void sometime(Runnable action) {
        world.clock.in(world.random.nextLong(lengthNs), action);
    }

    private void perhapsSoon(double probability, Runnable action) {
        if (world.chance(probability)) {
            world.clock.in(world.spread(US, 50 * MS), action);
        }
    }
}
