package io.tocl.cli.bench;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.Failover;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.ThreadLocalRandom;

/** The parent's part in {@link Failover}. */
public final class Breakage {
    /** The pause before the fault is random, so that the rounds hit different parts of a message. */
    private static final int MOST_PAUSE_MS = 150;

    private Breakage() {}

    /** Waits until the leader is warm, breaks the first link at the leader's end, and tells the leader so. */
    public static void inflict(Trial trial, Pace pace, Lab lab, Crew crew, Child leader) throws InterruptedException {
        leader.expect(BenchWorker.READY, pace.patience());
        Thread.sleep(ThreadLocalRandom.current().nextInt(MOST_PAUSE_MS));
        lab.apply(trial.fault(), 1, 1);
        try {
            Files.createFile(crew.folder().resolve(Failover.BROKEN));
        } catch (IOException e) {
            throw new Failure("cannot write in " + crew.folder() + ": " + e, e);
        }
    }
}
