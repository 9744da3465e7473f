package io.tocl.pushpull.sim;

import java.util.List;

/** One pair of rails, and the connection on it. */
final class Cable {
    final Direction forth = new Direction();
    final Direction back = new Direction();
    final List<Direction> directions = List.of(forth, back);
    int weight = 1;
    int maxBodyBytes = 512 * 1024;

    private final World world;
    private final int rail;
    private List<Plug> plugs = List.of();

    Cable(World world, int rail, double mbit, long delayNs) {
        this.world = world;
        this.rail = rail;
        for (Direction direction : directions) {
            direction.medium.setMbit(mbit);
            direction.delayNs = delayNs;
        }
    }

    /** Makes a new connection, unless there is one. */
    void connect() {
        if (plugs.isEmpty()) {
            Plug near = new Plug(world, world.near, forth, maxBodyBytes);
            Plug far = new Plug(world, world.far, back, maxBodyBytes);
            near.open(far, rail, weight);
            far.open(near, rail, weight);
            plugs = List.of(near, far);
        }
    }

    /** Breaks the connection. Each end finds out by itself, within this time. */
    void disconnect(long noticedWithinNs) {
        for (Plug plug : plugs) {
            world.clock.in(world.random.nextLong(noticedWithinNs + 1), plug::close);
        }
        plugs = List.of();
    }
}
