package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Series;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.TrialRun;
import io.tocl.cli.bench.work.Pace;
import java.util.Map;

/** ToCL, run just as {@code tocl bench} runs it, with these settings in every process. */
public record ToclContender(Map<String, String> settings) implements Contender {
    @Override
    public String name() {
        return "tocl";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        return TrialRun.measure(trial, pace, settings);
    }

    @Override
    public Rounds rounds(Trial trial, Pace pace) throws InterruptedException {
        if (!Series.suits(trial)) {
            return Contender.super.rounds(trial, pace);
        }
        Series series = new Series(trial, pace, settings);
        return new Rounds() {
            @Override
            public Samples next() throws InterruptedException {
                Samples samples = new Samples();
                series.run(samples);
                return samples;
            }

            @Override
            public void end() {
                series.close();
            }
        };
    }
}
