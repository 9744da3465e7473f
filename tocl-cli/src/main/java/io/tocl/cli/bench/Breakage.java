package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.Failover;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The parent's part in {@link Failover} and in a timeline: it breaks the first link. */
public final class Breakage {
    /** The pause before the fault is random, so that the rounds hit different parts of a message. */
    private static final int MOST_PAUSE_MS = 150;

    private Breakage() {}

    /** Returns each trial once for each fault. */
    static List<Trial> sweep(List<Trial> trials, List<Action> faults) {
        if (faults.contains(Action.RESTORE)) {
            throw new Misuse("--fault takes cut, mute or down");
        }
        return Trial.sweep(trials, Parameter.FAULT, faults);
    }

    /** Breaks the first link for the middle third of a round that starts now, and notes when. */
    static void inflictForAThird(Trial trial, Pace pace, Lab lab, Samples samples) throws InterruptedException {
        long startNs = System.nanoTime();
        Duration third = pace.round().dividedBy(3);
        Thread.sleep(third);
        lab.apply(trial.fault(), 1, 1);
        samples.add(Figure.BROKEN_AT, (System.nanoTime() - startNs) / 1e6);
        Thread.sleep(third.multipliedBy(2).minusNanos(System.nanoTime() - startNs));
        lab.apply(Action.RESTORE, 1, 1);
        samples.add(Figure.RESTORED_AT, (System.nanoTime() - startNs) / 1e6);
    }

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
