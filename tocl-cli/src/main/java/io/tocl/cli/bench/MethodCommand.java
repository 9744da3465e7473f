package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the subcommands of {@code bench} share: they run their trials one after another and print the figures. */
@Command(showDefaultValues = true, sortOptions = false)
abstract class MethodCommand implements Callable<Integer> {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            showDefaultValue = Visibility.NEVER,
            description = "A setting for every process, such as tocl.wait=block.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    Output output = new Output();

    /** One figure of one trial. Its components are the keys of the JSON form. */
    record Result(
            String method, Map<String, Object> parameters, String figure, String unit, Spread value, String network) {}

    /** The whole JSON form. */
    record Results(Machine machine, Map<String, String> settings, List<Result> results) {}

    /** Returns every combination of the options' values. All have the same parameters. */
    abstract List<Trial> trials();

    /** Returns how long each trial runs. A method that takes no options for that has one round. */
    Pace pace() {
        return new Pace(Duration.ZERO, Duration.ZERO, 1);
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Trial> trials = trials();
        List<String> parameters = List.copyOf(trials.getFirst().parameters().keySet());
        Table table = new Table(concat(parameters, List.of("figure", "median", "spread", "network")));
        List<Result> results = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            System.err.println("[" + (i + 1) + "/" + trials.size() + "] " + trial);
            Samples samples = TrialRun.measure(trial, pace(), settings);
            for (Result result : results(trial, samples)) {
                results.add(result);
                Spread value = result.value();
                String median = Units.figure(value.median()) + " " + result.unit();
                table.add(concat(
                        parameters.stream().map(trial::spell).toList(),
                        List.of(result.figure(), median, value.range(), result.network())));
            }
        }
        output.print(new Results(Machine.current(), settings, results), table::print);
        return 0;
    }

    private static List<Result> results(Trial trial, Samples samples) {
        String method = trial.method().toString();
        String network = samples.caveat(trial);
        List<Result> results = new ArrayList<>();
        for (Figure figure : samples.figures()) {
            results.add(new Result(
                    method, trial.parameters(), figure.label(), figure.unit(), samples.spread(figure), network));
        }
        List<Spread> rails = trial.isBetweenHosts() ? samples.sentByRail() : List.of();
        for (int rail = 0; rail < rails.size(); rail++) {
            results.add(new Result(method, trial.parameters(), "sent on rail " + rail, "MB", rails.get(rail), network));
        }
        return results;
    }

    private static List<String> concat(List<String> first, List<String> second) {
        List<String> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
