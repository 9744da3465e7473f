package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;

/** A contender whose every run is several short rounds, for a method that has many points and compares them itself. */
public record ShortRounds(Contender contender) implements Contender {
    private static final int ROUNDS = 9;
    private static final int SHORTER = 40;

    @Override
    public String name() {
        return contender.name();
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        return contender.run(trial, shorten(pace));
    }

    @Override
    public Rounds rounds(Trial trial, Pace pace) throws InterruptedException {
        return contender.rounds(trial, shorten(pace));
    }

    private static Pace shorten(Pace pace) {
        return new Pace(pace.warmup(), pace.round().dividedBy(SHORTER), ROUNDS);
    }
}
