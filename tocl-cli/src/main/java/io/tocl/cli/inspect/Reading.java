package io.tocl.cli.inspect;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.cli.inspect.Scope.Other;
import io.tocl.runtime.Inspector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The counters of one process at one moment.
 *
 * @param atNs when they arrived, as a {@link System#nanoTime}
 * @param failure why there are none
 */
record Reading(
        Other process,
        long atNs,
        Map<String, Long> counters,
        @Nullable String failure) {
    private static final int AT_ONCE = 64;

    /** Asks many at once, so that the silent ones cost one timeout together. */
    static List<Reading> take(Tocl tocl, List<Other> processes, Duration timeout) throws InterruptedException {
        Inspector inspector = new Inspector(tocl);
        List<Callable<Reading>> questions = new ArrayList<>();
        for (Other process : processes) {
            questions.add(() -> take(inspector, process, timeout));
        }
        try (ExecutorService askers =
                Executors.newFixedThreadPool(AT_ONCE, Thread.ofVirtual().factory())) {
            return askers.invokeAll(questions).stream().map(Future::resultNow).toList();
        }
    }

    long get(String counter) {
        return counters.getOrDefault(counter, 0L);
    }

    /** Returns the counters named {@code kind.KEY.NAME}, by key and name. */
    Map<String, Map<String, Long>> group(String kind) {
        Map<String, Map<String, Long>> groups = new TreeMap<>();
        counters.forEach((name, value) -> {
            String[] parts = name.split("\\.", 3);
            if (parts.length == 3 && parts[0].equals(kind)) {
                groups.computeIfAbsent(parts[1], _ -> new TreeMap<>()).put(parts[2], value);
            }
        });
        return groups;
    }

    private static Reading take(Inspector inspector, Other process, Duration timeout) throws InterruptedException {
        try {
            Map<String, Long> counters =
                    inspector.reports().fetch(process.entry().address(), timeout);
            return new Reading(process, System.nanoTime(), counters, null);
        } catch (ToclException e) {
            return new Reading(process, System.nanoTime(), Map.of(), String.valueOf(e.getMessage()));
        }
    }
}
