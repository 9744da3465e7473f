package io.tocl.durable;

import java.util.concurrent.TimeUnit;

/** Logs what goes wrong in a loop, but not the same thing twice within a minute. One thread at a time calls. */
final class Trouble {
    private static final long QUIET_NS = TimeUnit.MINUTES.toNanos(1);

    private String last = "";
    private long lastNs;

    void report(String line) {
        long nowNs = System.nanoTime();
        if (!line.equals(last) || nowNs - lastNs > QUIET_NS) {
            last = line;
            lastNs = nowNs;
            Text.warn(Text.oneLine(line));
        }
    }
}
