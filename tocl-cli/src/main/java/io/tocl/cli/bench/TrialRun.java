package io.tocl.cli.bench;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.BenchWorker.Role;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Parameter.Route;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Programs;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a trial in fresh JVMs, so that none inherits another's compiled code or heap. This JVM only waits. */
public final class TrialRun {
    /** Long enough for a waiting receive to have gone to sleep. */
    private static final Duration BEFORE_KILL = Duration.ofMillis(200);

    private final Trial trial;
    private final Pace pace;
    private final Map<String, String> settings;
    private final @Nullable Lab lab;
    private final Samples samples = new Samples();

    TrialRun(Trial trial, Pace pace, Map<String, String> settings, @Nullable Lab lab) {
        this.lab = lab;
        this.trial = trial;
        this.pace = pace;
        this.settings = settings;
    }

    /** Measures, with {@code settings} in every process. */
    public static Samples measure(Trial trial, Pace pace, Map<String, String> settings) throws InterruptedException {
        if (trial.method() == Method.FAILOVER) {
            return breakEachRound(trial, pace, settings);
        }
        Network network = trial.network().orElse(null);
        try (Lab lab = network == null ? null : Lab.open(network)) {
            TrialRun run = new TrialRun(trial, pace, settings, lab);
            switch (trial.method()) {
                case STARTUP -> run.timeLaunches();
                case DEATH -> run.timeKills();
                case BONDING -> run.measureBonding();
                case TIMELINE -> run.watchTimeline();
                case FOOTPRINT -> {
                    for (int round = 0; round < pace.rounds(); round++) {
                        run.collectFromLeader();
                    }
                }
                default -> run.collectFromLeader();
            }
            return run.samples;
        }
    }

    private static Samples breakEachRound(Trial trial, Pace pace, Map<String, String> settings)
            throws InterruptedException {
        Samples samples = new Samples();
        try (Series series = new Series(trial, pace, settings)) {
            for (int round = 0; round < pace.rounds(); round++) {
                series.run(samples);
            }
        }
        return samples;
    }

    private void collectFromLeader() throws InterruptedException {
        Object route = trial.parameters().get(Parameter.PATH);
        Role role = route == null && !trial.isBetweenHosts()
                ? Role.ALONE
                : route == Route.PROCESS ? Role.BOTH : Role.LEADER;
        try (Crew crew = new Crew()) {
            for (int rank = 1; role == Role.LEADER && rank < trial.ranks(); rank++) {
                start(crew, Role.FOLLOWER, rank);
            }
            samples.collect(start(crew, role), pace.patience());
        }
    }

    private void timeLaunches() throws InterruptedException {
        try (Crew crew = new Crew()) {
            start(crew, Role.FOLLOWER).expect(BenchWorker.READY, pace.patience());
            // The first launch warms the follower and the file cache.
            for (int round = 0; round <= pace.rounds(); round++) {
                long launchedMicros = BenchWorker.nowMicros();
                double ms = msUntilMoment(launchedMicros, start(crew, Role.LEADER));
                if (round > 0) {
                    samples.add(Figure.STARTUP, ms);
                }
            }
        }
    }

    private void timeKills() throws InterruptedException {
        for (int round = 0; round < pace.rounds(); round++) {
            try (Crew crew = new Crew()) {
                Child follower = start(crew, Role.FOLLOWER);
                Child leader = start(crew, Role.LEADER);
                leader.expect(BenchWorker.READY, pace.patience());
                Thread.sleep(BEFORE_KILL);
                long killedMicros = BenchWorker.nowMicros();
                follower.kill();
                samples.add(Figure.NOTICED, msUntilMoment(killedMicros, leader));
            }
        }
    }

    private double msUntilMoment(long fromMicros, Child leader) throws InterruptedException {
        long momentMicros = leader.expect(BenchWorker.MOMENT, pace.patience()).whole(0);
        samples.collect(leader, pace.patience());
        return (momentMicros - fromMicros) / 1e3;
    }

    private void measureBonding() throws InterruptedException {
        collectFromLeader();
        if (lab == null) {
            return;
        }
        if (!Programs.exists(IperfSum.PROGRAM)) {
            System.err.println("iperf3 is not installed, and is skipped");
            return;
        }
        double sum = IperfSum.megabits(lab, trial.network().orElseThrow(), pace);
        samples.add(Figure.IPERF_SUM, sum);
        samples.spread(Figure.THROUGHPUT).rounds().forEach(round -> samples.add(Figure.OF_IPERF_SUM, round / sum));
    }

    private void watchTimeline() throws InterruptedException {
        try (Crew crew = new Crew()) {
            start(crew, Role.FOLLOWER);
            Child leader = start(crew, Role.LEADER);
            leader.expect(BenchWorker.READY, pace.patience());
            if (lab != null && trial.parameters().containsKey(Parameter.FAULT)) {
                Breakage.inflictForAThird(trial, pace, lab, samples);
            }
            samples.collect(leader, pace.patience());
        }
    }

    Child start(Crew crew, Role role) throws InterruptedException {
        return start(crew, role, role == Role.FOLLOWER ? 1 : 0);
    }

    private Child start(Crew crew, Role role, int rank) throws InterruptedException {
        Map<String, String> parameters = new HashMap<>(pace.toParameters());
        parameters.putAll(trial.toParameters());
        parameters.put(BenchWorker.METHOD, trial.method().name());
        parameters.put(BenchWorker.ROLE, role.name());
        if (rank > 0) {
            parameters.put(BenchWorker.FOLLOWER_RANK, Integer.toString(rank));
        }
        String name = "the " + (rank == 0 ? "leader" : BenchWorker.followerName(rank));
        Crew.Place place = program -> lab != null
                ? lab.place(trial.hostOf(rank) + 1, program)
                : trial.hosts()
                        .map(hosts -> hosts.place(trial.hostOf(rank), program))
                        .orElse(program);
        return crew.startMember(name, BenchWorker.class, parameters, Placement.settings(trial, settings, rank), place);
    }
}
