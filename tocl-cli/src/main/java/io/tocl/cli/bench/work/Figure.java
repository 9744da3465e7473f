package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;
import java.util.Arrays;
import java.util.stream.Stream;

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
    PEAK("peak", "MB/s"),
    HALF_PEAK("50% of the peak from", "B"),
    NEAR_PEAK("90% of the peak from", "B"),
    WORST_DIP("worst dip", "%"),
    DIP_SIZE("worst dip at", "B"),
    GAP("gap g", "ns"),
    GAP_PER_BYTE("gap per byte G", "ns"),
    SEND_OVERHEAD("send overhead", "ns"),
    RECEIVE_OVERHEAD("receive overhead", "ns"),
    LARGE_ABOVE("large above g/G", "B"),
    UNPREPARED("not prepared", "ns"),
    PREPARED("prepared", "ns"),
    SAVED("saved", "of 1"),
    OF_CONTIGUOUS("share of contiguous", "of 1"),
    SEND_ASYNCHRONY("sender's asynchrony", "of 1"),
    RECEIVE_ASYNCHRONY("receiver's asynchrony", "of 1"),
    BEYOND_COMPUTING("one way beyond computing", "us"),
    RAILS_ALONE("sum of rails alone", "Mbit/s"),
    OF_RAILS_ALONE("share of rails alone", "of 1"),
    IPERF_SUM("sum of iperf3", "Mbit/s"),
    OF_IPERF_SUM("share of iperf3", "of 1"),
    SENDING("sending", "Mbit/s"),
    BROKEN_AT("link broken at", "ms"),
    RESTORED_AT("link restored at", "ms"),
    FIRST_PUSH("first push", "B"),
    SECOND_PUSH("second push", "B"),
    AUTO_PUSH("auto pushes", "B"),
    AUTO_OVER_FOUND("auto's time over theirs", "x"),
    SENDERS_TIME("sender's time", "us"),
    INLINE_UP_TO("inline up to", "B"),
    DIRECT_FROM("direct from", "B"),
    MEAN_SIZE("mean size", "B"),
    CACHED_LOOKUP("cached lookup", "us"),
    UNCACHED_LOOKUP("uncached lookup", "us"),
    NAME_REGISTERED("registering, per name", "us"),
    NAME_QUERIED("querying, per name", "us"),
    ALL_EXCHANGED("all exchanged", "ms"),
    CONNECTIONS("connections", "each"),
    UNUSED_CONNECTIONS("connections to unused peers", "each"),
    TOKEN_SHARE("tokens in the bytes sent", "%"),
    PEER_MEMORY("an idle peer", "KiB"),
    ROUND_TRIP("round trip", "us"),
    P50("p50", "us"),
    P90("p90", "us"),
    P99("p99", "us"),
    P999("p99.9", "us"),
    P9999("p99.99", "us"),
    CALLS("calls", "k/s"),
    OPERATION("an operation", "us"),
    STORED("stored", "k/s"),
    LIVE_HEAP("live heap", "MiB"),
    RESTART("restart", "ms");

    /** The kind of report that carries a figure's name, its value, and maybe the names and values of a point. */
    public static final String REPORT = "figure";

    /** The kind of report that only says that a long measurement goes on. */
    public static final String ALIVE = "alive";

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

    /** Like {@link #report}, at a point within the run that is given as names and values in turn. */
    void reportAt(double value, Object... point) {
        Report.send(
                REPORT,
                Stream.concat(Stream.of(name(), value), Arrays.stream(point)).toArray());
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
