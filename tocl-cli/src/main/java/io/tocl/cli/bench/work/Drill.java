package io.tocl.cli.bench.work;

/** A method whose ends all run the same code, kept together by a {@link Lockstep}. */
interface Drill extends Workload {
    /** Does this end's part. */
    void play(Side side, Lockstep steps) throws InterruptedException;

    @Override
    default void lead(Side side) throws InterruptedException {
        play(side, Lockstep.leading(side));
    }

    @Override
    default void follow(Side side) throws InterruptedException {
        play(side, Lockstep.following(side));
        side.me().receive(side.peer(), Side.SETUP).close(); // the leader leaves first
    }
}
