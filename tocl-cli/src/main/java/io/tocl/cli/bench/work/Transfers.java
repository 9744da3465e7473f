package io.tocl.cli.bench.work;

import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Messages that go one way, each answered by an empty one before the next leaves. */
final class Transfers implements Workload {
    /** A message whose whole body is to be checked. */
    private static final int CHECKED = 2;

    /** An empty message that asks for a full one in place of the answer. */
    private static final int FETCH = 3;

    private static final byte[] EMPTY = {};

    /** A transfer with something done in its middle. */
    @FunctionalInterface
    interface Around {
        void run(Runnable work) throws InterruptedException;
    }

    @Override
    public void lead(Side side) throws InterruptedException {
        Source source = new Source(side);
        side.eachTurn(() -> measure(side, source));
    }

    /** Reports each round, and returns their throughputs. */
    static List<Double> measure(Side side, Source source) throws InterruptedException {
        List<Double> megabits = new ArrayList<>();
        Meter meter = Meter.warmedUp(source, side.pace());
        for (int round = 0; round < side.pace().rounds(); round++) {
            Map<String, Long> before = side.tocl().counters();
            long first = source.number;
            double ns = meter.round().nsEach();
            megabits.add(side.size() * 8e3 / ns);
            Figure.THROUGHPUT.report(megabits.getLast());
            Figure.MESSAGE_TIME.report(ns / 1e6);
            RailCounters.reportSent(before, side.tocl().counters(), source.number - first);
        }
        return megabits;
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        MemorySegment buffer = Side.allocate(side.size());
        for (long number = 1; ; number++) {
            int tag =
                    side.me().receiveInto(side.peer(), Mailbox.ANY_TAG, buffer).tag();
            if (tag == FETCH) {
                Payload.stamp(buffer, number);
                side.me().send(side.peer(), Side.DATA, buffer);
                continue;
            }
            Payload.checkStamp(buffer, number);
            if (tag == CHECKED) {
                Payload.checkBody(buffer, number);
            }
            side.me().send(side.peer(), Side.DATA, EMPTY);
        }
    }

    /** The leader's end. */
    static final class Source implements Meter.Batch {
        private final Side side;
        private final MemorySegment buffer;
        private long number;

        Source(Side side) {
            this.side = side;
            buffer = Side.allocate(side.size());
        }

        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                send(Side.DATA);
            }
        }

        @Override
        public void verify() throws InterruptedException {
            Payload.fillBody(buffer, number + 1);
            send(CHECKED);
        }

        /** Sends a message, and does something else before it waits for that to be answered. */
        void sendDuring(Runnable work) throws InterruptedException {
            Payload.stamp(buffer, ++number);
            Transfer<Void> transfer = side.me().sendAsync(side.peer(), Side.DATA, buffer);
            work.run();
            transfer.await();
            side.me().receive(side.peer(), Side.DATA).close();
        }

        void sendPinned(int rail) throws InterruptedException {
            Payload.stamp(buffer, ++number);
            side.me().sendPinnedAsync(side.peer(), Side.DATA, buffer, rail).await();
            side.me().receive(side.peer(), Side.DATA).close();
        }

        /** Asks for a message, and does something else before it waits for that. */
        void fetchDuring(Runnable work) throws InterruptedException {
            Transfer<Envelope> transfer = side.me().receiveIntoAsync(side.peer(), Side.DATA, buffer);
            side.me().send(side.peer(), FETCH, EMPTY);
            work.run();
            transfer.await();
            Payload.checkStamp(buffer, ++number);
        }

        private void send(int tag) throws InterruptedException {
            Payload.stamp(buffer, ++number);
            side.me().send(side.peer(), tag, buffer);
            side.me().receive(side.peer(), Side.DATA).close();
        }
    }
}
