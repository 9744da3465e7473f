package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;

/** A system under measurement. */
public interface Contender {
    /** Returns its name in tables and on the command line. */
    String name();

    /**
     * Does one round of a trial in fresh processes, which have ended when this returns.
     *
     * @throws io.tocl.cli.process.Failure if it is not installed, cannot do this work, or fails
     */
    Samples run(Trial trial, Pace pace) throws InterruptedException;

    /** Returns the rounds of a trial. Unless a contender does better, each is a {@link #run}. */
    default Rounds rounds(Trial trial, Pace pace) throws InterruptedException {
        return () -> run(trial, pace);
    }

    /** Rounds that may share processes, which do nothing between them. */
    @FunctionalInterface
    interface Rounds {
        /** Does one more. */
        Samples next() throws InterruptedException;

        /** Ends what they share. */
        default void end() {}
    }
}
