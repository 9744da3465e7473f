package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.text.Table;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a command measured, and with what. Its components are the keys of the JSON form.
 *
 * @param machine the one that ran the command
 * @param hosts the other machines that took part, by name
 * @param settings those from the command, the JVM's options and the environment
 */
public record Results(
        int version,
        String date,
        Machine machine,
        Map<String, Machine> hosts,
        List<String> jvmOptions,
        Map<String, String> settings,
        Map<String, Long> pace,
        List<Result> results) {

    /** The version of the JSON and CSV forms. */
    public static final int VERSION = 1;

    /** Makes them for figures that this JVM has just had measured. */
    public static Results of(
            Map<String, Machine> hosts, Map<String, String> settings, Pace pace, List<Result> results) {
        Map<String, Long> times = new TreeMap<>();
        pace.toParameters().forEach((name, value) -> times.put(name, Long.valueOf(value)));
        Map<String, String> all = inheritedSettings();
        all.putAll(settings);
        return new Results(
                VERSION,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                Machine.current(),
                hosts,
                ManagementFactory.getRuntimeMXBean().getInputArguments(),
                all,
                times,
                List.copyOf(results));
    }

    /** Returns the settings that a child gets from this JVM's environment and options. */
    static Map<String, String> inheritedSettings() {
        Map<String, String> found = new TreeMap<>();
        System.getenv().forEach((name, value) -> {
            boolean ofScripts = name.equals("TOCL_JDK") || name.equals("TOCL_JAVA_OPTS");
            if (name.startsWith("TOCL_") && !ofScripts && !value.isEmpty()) {
                found.put(name.toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        System.getProperties().stringPropertyNames().stream()
                .filter(name -> name.startsWith(Parameter.SETTING))
                .forEach(name -> found.put(name, System.getProperty(name)));
        return found;
    }

    /** Prints a line for each figure. */
    void printTable() {
        table().print();
    }

    Table table() {
        return Result.table(results, false);
    }
}
