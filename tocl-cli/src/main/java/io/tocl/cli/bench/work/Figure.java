package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;

/** A quantity that a round yields. */
public enum Figure {
    ONE_WAY("one way", "us"),
    BANDWIDTH("bandwidth", "MB/s"),
    MESSAGES("messages", "M/s"),
    ROUND_TRIPS("round trips", "k/s"),
    THROUGHPUT("throughput", "Mbit/s"),
    MESSAGE_TIME("a message", "ms"),
    WORST_MESSAGE("worst message", "ms"),
    SEND_OVERLAP("sender's overlap", "of 1"),
    RECEIVE_OVERLAP("receiver's overlap", "of 1"),
    SENDER_MEMORY("sender's memory", "MiB"),
    RECEIVER_MEMORY("receiver's memory", "MiB"),
    WITH_BACKLOG("with backlog", "ns"),
    WITHOUT_BACKLOG("with none", "ns"),
    GARBAGE("garbage", "B"),
    ENVELOPE("an envelope", "B"),
    CPU("share of a core", "%"),
    STARTUP("launch to answer", "ms"),
    MAILBOX_HEAP("heap per mailbox", "B"),
    ALL_RECEIVED("all threads received", "ms"),
    NOTICED("kill to exception", "ms"),
    CACHED_LOOKUP("cached lookup", "us"),
    UNCACHED_LOOKUP("uncached lookup", "us"),
    NAME_REGISTERED("registering, per name", "us"),
    NAME_QUERIED("querying, per name", "us"),
    ALL_EXCHANGED("all exchanged", "ms"),
    CONNECTIONS("connections", "each"),
    PEER_MEMORY("an idle peer", "KiB"),
    ROUND_TRIP("round trip", "us"),
    P50("p50", "us"),
    P99("p99", "us"),
    P999("p99.9", "us"),
    CALLS("calls", "k/s"),
    OPERATION("an operation", "us"),
    STORED("stored", "k/s"),
    LIVE_HEAP("live heap", "MiB"),
    RESTART("restart", "ms");

    /** The kind of report that carries a figure's name and its value. */
    public static final String REPORT = "figure";

    /** The kind of report that follows the last figure. */
    public static final String DONE = "done";

    private final String label;
    private final String unit;

    Figure(String label, String unit) {
        this.label = label;
        this.unit = unit;
    }

    /** Returns its name in a table. */
    public String label() {
        return label;
    }

    /** Returns the unit of its values. */
    public String unit() {
        return unit;
    }

    /** Tells the parent process one round's value. */
    public void report(double value) {
        Report.send(REPORT, name(), value);
    }

    /** Measures and reports round trips of {@code size} bytes each way. */
    public static void reportPingPong(Meter.Batch trips, Pace pace, long size) throws InterruptedException {
        for (Meter.Round round : measure(trips, pace)) {
            ONE_WAY.report(round.nsEach() / 2e3);
            BANDWIDTH.report(size * 2e3 / round.nsEach());
        }
    }

    /** Measures and reports a stream of messages of {@code size} bytes. */
    public static void reportStream(Meter.Batch sends, Pace pace, long size) throws InterruptedException {
        for (Meter.Round round : measure(sends, pace.saturated())) {
            MESSAGES.report(1e3 / round.nsEach());
            BANDWIDTH.report(size * 1e3 / round.nsEach());
        }
    }

    /** All rounds come before the first report, which would set the parent and the compilers to work. */
    private static Meter.Round[] measure(Meter.Batch batch, Pace pace) throws InterruptedException {
        Meter meter = Meter.warmedUp(batch, pace);
        Meter.Round[] rounds = new Meter.Round[pace.rounds()];
        for (int i = 0; i < rounds.length; i++) {
            rounds[i] = meter.round();
        }
        return rounds;
    }
}
