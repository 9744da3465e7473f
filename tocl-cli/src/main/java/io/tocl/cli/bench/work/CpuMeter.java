package io.tocl.cli.bench.work;

import io.tocl.cli.process.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Reads the CPU time of another process. Linux's scheduler counts it for each thread in nanoseconds; the portable
 * figure comes in steps of 10 ms, which is all of a 1% budget in a second.
 */
final class CpuMeter {
    private final long pid;

    CpuMeter(long pid) {
        this.pid = pid;
    }

    double shareOfCoreDuring(Duration time) throws InterruptedException {
        Map<String, Long> before = usedNs();
        long startNs = System.nanoTime();
        Thread.sleep(time);
        long usedNs = 0;
        for (Map.Entry<String, Long> thread : usedNs().entrySet()) {
            usedNs += thread.getValue() - before.getOrDefault(thread.getKey(), 0L);
        }
        return (double) usedNs / (System.nanoTime() - startNs);
    }

    /** Returns the time used so far, by thread where the system tells that. */
    private Map<String, Long> usedNs() {
        Map<String, Long> used = new HashMap<>();
        File[] threads = Path.of("/proc", Long.toString(pid), "task").toFile().listFiles();
        for (File thread : threads == null ? new File[0] : threads) {
            try {
                String statistics = Files.readString(thread.toPath().resolve("schedstat"));
                used.put(thread.getName(), Long.valueOf(statistics.substring(0, statistics.indexOf(' '))));
            } catch (IOException _) {
                // The thread has ended, or this kernel keeps no such statistics.
            }
        }
        if (used.values().stream().anyMatch(ns -> ns > 0)) {
            return used;
        }
        Duration total = ProcessHandle.of(pid)
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow(() -> new Failure("cannot read the CPU time of process " + pid));
        return Map.of("all", total.toNanos());
    }
}
