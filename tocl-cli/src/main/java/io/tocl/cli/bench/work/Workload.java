package io.tocl.cli.bench.work;

/** The two ends of a method. */
interface Workload {
    /** Drives the work, and reports its figures. */
    void lead(Side side) throws InterruptedException;

    /**
     * Answers the leader. It may go on until it is interrupted or the leader is gone, so that its loop needs no test
     * for the end. A method with one end only has nothing to do here.
     */
    default void follow(Side side) throws InterruptedException {}
}
