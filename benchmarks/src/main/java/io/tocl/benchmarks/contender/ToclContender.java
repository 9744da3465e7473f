package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.TrialRun;
import io.tocl.cli.bench.work.Pace;
import java.util.HashMap;
import java.util.Map;

/** ToCL, run just as {@code tocl bench} runs it, with these settings in every process. */
public record ToclContender(Map<String, String> settings) implements Contender {
    /** Returns this contender with one more setting, such as the rails of a row. */
    public ToclContender with(String key, String value) {
        Map<String, String> more = new HashMap<>(settings);
        more.put(key, value);
        return new ToclContender(more);
    }

    @Override
    public String name() {
        return "tocl";
    }

    @Override
    public Samples run(Trial trial, Pace pace) throws InterruptedException {
        return TrialRun.measure(trial, pace, settings);
    }
}
