package io.tocl.cli.bench.work;

/** A conversation in which the leader runs batches and the follower answers. One thread uses it. */
public interface Rally extends Meter.Batch {
    /** Answers per call, so that the follower's loop is compiled as a whole method too. */
    int ANSWERS = 16;

    /** Answers so many messages. */
    void answer(int count) throws InterruptedException;

    /** Answers until it is interrupted or fails. */
    default void answerForever() throws InterruptedException {
        while (true) {
            answer(ANSWERS);
        }
    }
}
