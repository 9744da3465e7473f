package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the subcommands of {@code bench} share: they run their trials one after another and print the figures. */
@Command(showDefaultValues = true, sortOptions = false)
abstract class MethodCommand implements Callable<Integer> {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            showDefaultValue = Visibility.NEVER,
            description = "A setting for every process, such as tocl.wait=block.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--vary",
            paramLabel = "KEY=VALUE,...",
            showDefaultValue = Visibility.NEVER,
            description = "A setting to sweep, such as tocl.wait=spin,block.")
    Map<String, String> varied = new LinkedHashMap<>();

    @Option(names = "--label", paramLabel = "TEXT", description = "What files and charts call these results.")
    String resultLabel = "tocl";

    @Mixin
    ResultFiles resultFiles = new ResultFiles();

    @Mixin
    Output output = new Output();

    @Spec
    @Nullable
    CommandSpec commandSpec;

    /** Returns every combination of the options' values. */
    abstract List<Trial> trials();

    /** Returns how long each trial runs. A method that takes no options for that has one round. */
    Pace pace() {
        return new Pace(Duration.ZERO, Duration.ZERO, 1);
    }

    /** Prints the text form. */
    void print(Results results) {
        results.printTable();
    }

    @Override
    public Integer call() throws InterruptedException {
        refuseOptionsBeforeMethod();
        List<Trial> trials = vary(trials());
        resultFiles.check(trials);
        // Placing each trial once shows a misuse in the last one before the first has run.
        trials.forEach(trial -> Placement.settings(trial, settings, 0));
        Optional<Hosts> hosts = trials.getFirst().hosts();
        Map<String, Machine> machines = hosts.isPresent() ? hosts.get().describe() : Map.of();
        List<Result> found = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            System.err.println("[" + (i + 1) + "/" + trials.size() + "] " + Table.printable(trial.toString()));
            found.addAll(TrialRun.measure(trial, pace(), settings).results(resultLabel, trial));
            // After each trial, so that a long sweep that fails or is stopped keeps what it has.
            Results sofar = Results.of(machines, settings, pace(), found);
            resultFiles.save(sofar, sofar);
        }
        Results results = Results.of(machines, settings, pace(), found);
        output.print(results, () -> print(results));
        return 0;
    }

    private List<Trial> vary(List<Trial> plain) {
        List<Trial> trials = plain;
        for (Map.Entry<String, String> setting : varied.entrySet()) {
            if (!setting.getKey().startsWith(Parameter.SETTING)) {
                throw new Misuse("--vary takes a setting, as in tocl.wait=spin,block, not '" + setting.getKey() + "'");
            }
            trials = Trial.sweep(
                    trials, setting.getKey(), List.of(setting.getValue().split(",", -1)));
        }
        return trials;
    }

    /** Those would go to the overview, which then does not run. */
    private void refuseOptionsBeforeMethod() {
        CommandSpec parent = commandSpec == null ? null : commandSpec.parent();
        if (parent != null && parent.userObject() instanceof MethodCommand) {
            parent.commandLine().getParseResult().matchedOptions().stream()
                    .filter(option -> !option.inherited())
                    .findFirst()
                    .ifPresent(option -> {
                        throw new Misuse("put " + option.longestName() + " after the method's name");
                    });
        }
    }
}
