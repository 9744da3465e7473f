package io.tocl.cli.inspect;

import io.tocl.runtime.steward.Reports;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counters in Prometheus's text format, which wants the lines of one metric together. */
final class Prometheus {
    private final Map<String, StringBuilder> metrics = new TreeMap<>();

    private Prometheus() {}

    /** Leaves out the peer {@code self}, which would be a new series at each run. */
    static String text(String cluster, List<Reading> readings, String self) {
        Prometheus text = new Prometheus();
        for (Reading reading : readings) {
            String labels = label("cluster", cluster)
                    + ','
                    + label("host", reading.process().host())
                    + ','
                    + label("process", reading.process().id())
                    + ','
                    + label("pid", reading.process().entry().name());
            text.add("up", labels, reading.failure() == null ? 1 : 0);
            reading.counters().forEach((name, value) -> {
                String[] parts = name.split("\\.", 3);
                if (parts.length < 3 || !List.of("peer", "rail").contains(parts[0])) {
                    if (!name.equals(Reports.ID_ADDRESS)) {
                        text.add(name, labels, value);
                    }
                } else if (!parts[1].equals(self)) {
                    text.add(parts[0] + '.' + parts[2], labels + ',' + label(parts[0], parts[1]), value);
                }
            });
        }
        return String.join("", text.metrics.values());
    }

    private void add(String counter, String labels, long value) {
        String metric = "tocl_" + counter.replaceAll("[^A-Za-z0-9]", "_");
        metrics.computeIfAbsent(metric, _ -> new StringBuilder()).append(metric + '{' + labels + "} " + value + '\n');
    }

    private static String label(String name, String value) {
        String escaped = value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        return name + "=\"" + escaped.replaceAll("\\p{Cc}", "?") + '"';
    }
}
