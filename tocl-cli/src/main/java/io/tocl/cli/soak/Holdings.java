package io.tocl.cli.soak;

import com.sun.management.UnixOperatingSystemMXBean;
import io.tocl.Tocl;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a process holds while nobody talks.
 *
 * @param nativeBytes its private resident memory beside the heap, which must have been touched in full
 * @param railBytes what it has sent on each rail so far
 */
record Holdings(long heapBytes, long nativeBytes, long sharedBytes, long descriptors, List<Long> railBytes) {
    static final String REPORT = "holdings";

    private static final Path STATUS = Path.of("/proc/self/status");
    private static final int FIXED_FIELDS = 4;

    static Holdings of(Tocl tocl) {
        ManagementFactory.getMemoryMXBean().gc();
        MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
        Map<String, Long> counters = tocl.counters();
        return new Holdings(
                heap.getUsed(),
                privateBytes() - heap.getCommitted(),
                counters.getOrDefault("shm.bytes", 0L),
                ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount(),
                IntStream.range(0, Grounds.RAILS.size())
                        .mapToObj(rail -> counters.getOrDefault("rail." + rail + ".sent.bytes", 0L))
                        .toList());
    }

    static Holdings from(Report report) {
        List<Long> rails = IntStream.range(FIXED_FIELDS, report.fields().size())
                .mapToObj(report::whole)
                .toList();
        return new Holdings(report.whole(0), report.whole(1), report.whole(2), report.whole(3), rails);
    }

    void report() {
        List<Long> fields = new ArrayList<>(List.of(heapBytes, nativeBytes, sharedBytes, descriptors));
        fields.addAll(railBytes);
        Report.send(REPORT, fields.toArray());
    }

    private static long privateBytes() {
        try {
            return Files.readAllLines(STATUS).stream()
                    .filter(line -> line.startsWith("RssAnon:"))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException e) {
            throw new Failure("a soak needs Linux's " + STATUS, e);
        }
    }
}
