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
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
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
        Role role = route == null && lab == null ? Role.ALONE : route == Route.PROCESS ? Role.BOTH : Role.LEADER;
        try (Crew crew = new Crew()) {
            if (role == Role.LEADER) {
                start(crew, Role.FOLLOWER);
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

    Child start(Crew crew, Role role) throws InterruptedException {
        Map<String, String> parameters = new HashMap<>(pace.toParameters());
        parameters.putAll(trial.toParameters());
        parameters.put(BenchWorker.METHOD, trial.method().name());
        parameters.put(BenchWorker.ROLE, role.name());
        Map<String, String> own = new HashMap<>(settings);
        String name = (role == Role.FOLLOWER ? role : Role.LEADER).name().toLowerCase(Locale.ROOT);
        if (trial.isBetweenHosts()) {
            own.put("tocl.host", name + "-host");
        }
        // The default rail is left to the settings, which may have others.
        if (trial.parameters().get(Parameter.PATH) instanceof Route route && route.isRail() && route != Route.TCP) {
            own.putIfAbsent("tocl.rails", route + ":127.0.0.1");
        }
        int host = role == Role.FOLLOWER ? 2 : 1;
        Crew.Place place = program -> lab == null ? program : lab.place(host, program);
        return crew.startMember("the " + name, BenchWorker.class, parameters, own, place);
    }
}
