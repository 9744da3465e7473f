package io.tocl.cli.bench;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.BenchWorker.Role;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs of a trial between hosts in the same two JVMs, which spares all but the first some seconds of compiling. Each
 * run warms up anew, and in between they do nothing. One thread uses it.
 */
public final class Series implements AutoCloseable {
    /** These stay joined between runs, since joining again discards compiled code. The others leave after each. */
    private static final List<Method> STAYING = List.of(Method.PINGPONG, Method.STREAM, Method.TRANSFER, Method.CALL);

    private final Trial trial;
    private final Pace pace;
    private final Map<String, String> settings;
    private final Crew crew = new Crew();
    private @Nullable Lab lab;

    /** The leader and the follower, once started. */
    private List<Child> ends = List.of();

    /** Makes one that starts its processes for the first run, with {@code settings} in both. */
    public Series(Trial trial, Pace pace, Map<String, String> settings) throws InterruptedException {
        this.trial = trial;
        this.pace = pace;
        this.settings = settings;
    }

    /** Tells whether a trial is between hosts, and measures nothing that needs a new process. */
    public static boolean suits(Trial trial) {
        return trial.isBetweenHosts()
                && trial.ranks() == 2
                && !List.of(Method.STARTUP, Method.DEATH, Method.FOOTPRINT).contains(trial.method());
    }

    /** Runs the trial once more, and adds its figures to {@code samples}. */
    public void run(Samples samples) throws InterruptedException {
        boolean stays = STAYING.contains(trial.method());
        boolean joins = ends.isEmpty() || !stays;
        if (ends.isEmpty()) {
            lab = trial.network().isPresent() ? Lab.open(trial.network().get()) : null;
            Trial repeated = trial.with(BenchWorker.REPEATS, true);
            TrialRun starter = new TrialRun(repeated, pace, settings, lab);
            ends = List.of(starter.start(crew, Role.LEADER), starter.start(crew, Role.FOLLOWER));
        }
        ends.getFirst().giveTurn();
        if (joins) {
            ends.getLast().giveTurn();
            ends.getLast().expect(BenchWorker.READY, pace.patience());
        }
        if (lab != null && trial.method() == Method.FAILOVER) {
            Breakage.inflict(trial, pace, lab, crew, ends.getFirst());
            samples.collectRun(ends.getFirst(), pace.patience());
            lab.apply(Action.RESTORE, 1, 1);
        } else {
            samples.collectRun(ends.getFirst(), pace.patience());
        }
        if (!stays) {
            samples.collectRun(ends.getLast(), pace.patience());
        }
    }

    @Override
    public void close() {
        crew.close();
        if (lab != null) {
            lab.close();
        }
    }
}
