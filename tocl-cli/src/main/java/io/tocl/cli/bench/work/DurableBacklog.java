package io.tocl.cli.bench.work;

import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import io.tocl.durable.DurableMailbox;
import io.tocl.durable.DurableOptions;
import io.tocl.durable.DurableSender;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;

/**
 * What a backlog costs. Half of it waits in an inbox, and half in an outbox for a receiver that is down. A restart
 * lasts from opening both until the first message is taken and a new one is stored. It stays within the JVM, whose own
 * start would hide it.
 */
final class DurableBacklog {
    private static final String UP = "up";
    private static final String DOWN = "down";
    private static final int WARMUP_RESTARTS = 10;
    private static final int RESTARTS_PER_ROUND = 9;
    private static final long BYTES_PER_FLUSH = 64 << 20;
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final DurableOptions OPTIONS =
            DurableOptions.defaults().withSync(DurableOptions.Sync.PERIODIC).withQuota(Long.MAX_VALUE);

    private final Side side;
    private final MemorySegment payload;

    DurableBacklog(Side side) {
        this.side = side;
        payload = Side.allocate(side.size());
        Payload.fillBody(payload, 1);
    }

    void measure() throws InterruptedException {
        int count = side.count(Parameter.COUNT);
        try (DurableSender out = openOutbox();
                DurableMailbox _ = openInbox()) {
            fill(out, UP, count - count / 2);
            fill(out, DOWN, count / 2);
            Figure.LIVE_HEAP.report(Mailboxes.liveHeapBytes() / (double) (1 << 20));
        }
        long waiting = count / 2;
        for (int i = 0; i < WARMUP_RESTARTS; i++) {
            restartMs(++waiting);
        }
        for (int round = 0; round < side.pace().rounds(); round++) {
            double[] times = new double[RESTARTS_PER_ROUND];
            for (int i = 0; i < times.length; i++) {
                times[i] = restartMs(++waiting);
            }
            Arrays.sort(times);
            Figure.RESTART.report(times[times.length / 2]);
        }
    }

    private void fill(DurableSender out, String receiver, int count) throws InterruptedException {
        long perFlush = Math.max(1, BYTES_PER_FLUSH / (side.size() + 64));
        for (int number = 1; number <= count; number++) {
            Payload.stamp(payload, number);
            out.send(receiver, 0, payload);
            if (number % perFlush == 0 || number == count) {
                if (receiver.equals(UP)) {
                    out.flush(PATIENCE);
                }
                Report.send(Figure.ALIVE);
            }
        }
    }

    private double restartMs(long expected) throws InterruptedException {
        long startNs = System.nanoTime();
        try (DurableSender out = openOutbox();
                DurableMailbox in = openInbox()) {
            in.take().copyTo(payload);
            out.send(DOWN, 0, payload);
            double ms = (System.nanoTime() - startNs) / 1e6;
            Payload.checkStamp(payload, 1);
            Payload.checkBody(payload, 1);
            if (out.backlog() != expected) {
                throw new Failure(expected + " messages should wait in the outbox, not " + out.backlog());
            }
            return ms;
        }
    }

    private DurableSender openOutbox() {
        return DurableSender.open(side.tocl(), "sender", side.orders().folder().resolve("outbox"), OPTIONS);
    }

    private DurableMailbox openInbox() {
        return DurableMailbox.open(side.tocl(), UP, side.orders().folder().resolve("inbox"), OPTIONS);
    }
}
