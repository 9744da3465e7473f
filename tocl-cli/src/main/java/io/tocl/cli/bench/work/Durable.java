package io.tocl.cli.bench.work;

import io.tocl.durable.Delivery;
import io.tocl.durable.DurableMailbox;
import io.tocl.durable.DurableOptions;
import io.tocl.durable.DurableSender;
import java.lang.foreign.MemorySegment;
import java.time.Duration;

/**
 * Threads send through one outbox to an inbox, where each message is checked and acknowledged. A round ends with the
 * last acknowledgement. With a {@link Parameter#COUNT}, it is a {@link DurableBacklog}.
 */
public final class Durable implements Workload {
    /** The parameter that says how many threads send. */
    public static final String SENDERS = "senders";

    /** The parameter that holds a {@link Level}. */
    public static final String SYNC = "sync";

    private static final String RECEIVER = "receiver";

    /** The tag of the message that ends a round. Each other is the number of its thread. */
    private static final int END = Integer.MAX_VALUE;

    /** A {@link DurableOptions.Sync}, as users write it. */
    public enum Level {
        ALWAYS,
        PERIODIC;

        @Override
        public String toString() {
            return Parameter.spell(this);
        }
    }

    Durable() {}

    @Override
    public void lead(Side side) throws InterruptedException {
        if (side.orders().parameters().containsKey(Parameter.COUNT)) {
            new DurableBacklog(side).measure();
            return;
        }
        try (DurableSender out =
                DurableSender.open(side.tocl(), "sender", side.orders().folder().resolve("outbox"), options(side))) {
            Writers.report(side.pace(), time -> round(side, out, time));
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        MemorySegment payload = Side.allocate(side.size());
        MemorySegment answer = Side.allocate(Long.BYTES);
        try (DurableMailbox in = DurableMailbox.open(
                side.tocl(), RECEIVER, side.orders().folder().resolve("inbox"), options(side))) {
            while (true) {
                side.me().receive(side.peer(), Side.SETUP).close();
                Payload.stamp(answer, takeRound(in, payload, new long[side.count(SENDERS)]));
                Payload.checkBody(payload, 1);
                side.me().send(side.peer(), Side.SETUP, answer);
            }
        }
    }

    private static Meter.Round round(Side side, DurableSender out, Duration time) throws InterruptedException {
        side.me().send(side.peer(), Side.SETUP, new byte[0]);
        long startNs = System.nanoTime();
        long sent = Writers.run(side.orders(), time, tag -> payload -> out.send(RECEIVER, tag, payload));
        out.send(RECEIVER, END, new byte[0]);
        MemorySegment answer = MemorySegment.ofArray(new byte[Long.BYTES]);
        side.me().receiveInto(side.peer(), Side.SETUP, answer);
        long elapsedNs = System.nanoTime() - startNs;
        Payload.checkStamp(answer, sent);
        return new Meter.Round(sent, elapsedNs);
    }

    /** Returns how many messages came before the end. */
    private static long takeRound(DurableMailbox in, MemorySegment payload, long[] counts) throws InterruptedException {
        for (long taken = 0; ; taken++) {
            Delivery next = in.take();
            if (next.tag() == END) {
                next.acknowledge();
                return taken;
            }
            if (next.length() != payload.byteSize()) {
                throw Payload.damaged(taken);
            }
            next.copyTo(payload);
            Payload.checkStamp(payload, ++counts[next.tag()]);
            next.acknowledge();
        }
    }

    private static DurableOptions options(Side side) {
        Level level = Parameter.parse(Level.class, side.orders().text(SYNC));
        return DurableOptions.defaults().withSync(DurableOptions.Sync.valueOf(level.name()));
    }
}
