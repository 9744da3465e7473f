package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;
import java.util.Map;

/** Tells the parent process what the library's counters say of the rails. */
public final class RailCounters {
    /** The kind of report that carries a rail's index and the megabytes that it sent for each message. */
    public static final String SENT = "sent";

    /** The kind of report that says that a rail's rate, delay or loss is emulated. */
    public static final String EMULATED = "emulated";

    private RailCounters() {}

    static void reportSent(Map<String, Long> before, Map<String, Long> after, long messages) {
        for (int rail = 0; rail < rails(after); rail++) {
            long bytes = sent(after, rail) - sent(before, rail);
            Report.send(SENT, rail, bytes / 1e6 / messages);
        }
    }

    static void reportEmulation(Map<String, Long> counters) {
        for (int rail = 0; rail < rails(counters); rail++) {
            if (counters.getOrDefault("rail." + rail + ".emulated", 0L) != 0) {
                Report.send(EMULATED);
            }
        }
    }

    static int rails(Map<String, Long> counters) {
        int rails = 0;
        while (counters.containsKey(sentBytes(rails))) {
            rails++;
        }
        return rails;
    }

    static long sent(Map<String, Long> counters, int rail) {
        return counters.getOrDefault(sentBytes(rail), 0L);
    }

    private static String sentBytes(int rail) {
        return "rail." + rail + ".sent.bytes";
    }
}
