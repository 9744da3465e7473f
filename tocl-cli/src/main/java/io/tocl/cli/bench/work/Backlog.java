package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.cli.bench.work.Parameter.Other;
import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;
import java.time.Duration;

/**
 * A send and its receive, to a mailbox where many other messages wait and to an empty one. One thread does both, so
 * that no time in transit hides the cost of matching.
 */
final class Backlog implements Workload {
    private static final int OTHER_TAGS = 1000;
    private static final Duration FULL_AFTER = Duration.ofSeconds(5);

    @Override
    public void lead(Side side) throws InterruptedException {
        Mailbox crowded = side.tocl().enroll();
        int count = side.count(Parameter.COUNT);
        crowd(side, crowded.address(), count);

        Pace pace = side.pace();
        Pace each = new Pace(pace.warmup().dividedBy(2), pace.round(), pace.rounds());
        Meter without = Meter.warmedUp(new Delivery(side.me(), side.tocl().enroll()), each);
        Meter with = Meter.warmedUp(new Delivery(side.me(), crowded), each);
        for (int round = 0; round < pace.rounds(); round++) {
            double withoutNs = without.round().nsEach();
            Figure.WITH_BACKLOG.report(with.round().nsEach());
            Figure.WITHOUT_BACKLOG.report(withoutNs);
        }

        int waited = 0;
        for (int drained = 1; drained > 0; waited += drained) {
            drained = crowded.drain((_, _, payload) -> Payload.checkStamp(payload, 0), count);
        }
        if (waited != count) {
            throw new Failure(count + " messages were left waiting, but " + waited + " were found");
        }
    }

    private static void crowd(Side side, Address mailbox, int count) throws InterruptedException {
        Other other = Parameter.parse(Other.class, side.orders().text(Parameter.OTHER));
        Mailbox stranger = side.tocl().enroll();
        byte[] payload = new byte[Long.BYTES];
        for (int i = 0; i < count; i++) {
            if (other == Other.SOURCE || (other == Other.MIXED && i % 2 == 0)) {
                stranger.send(mailbox, Side.DATA, payload, FULL_AFTER);
            } else {
                side.me().send(mailbox, Side.DATA + 1 + i % OTHER_TAGS, payload, FULL_AFTER);
            }
        }
    }

    private static final class Delivery implements Meter.Batch {
        private final Mailbox from;
        private final Mailbox to;
        private final MemorySegment sent = Side.allocate(Long.BYTES);
        private final MemorySegment received = Side.allocate(Long.BYTES);
        private long number;

        Delivery(Mailbox from, Mailbox to) {
            this.from = from;
            this.to = to;
        }

        @Override
        public void run(int count) throws InterruptedException {
            Address source = from.address();
            Address destination = to.address();
            for (int i = 0; i < count; i++) {
                Payload.stamp(sent, ++number);
                from.send(destination, Side.DATA, sent);
                to.receiveInto(source, Side.DATA, received);
                Payload.checkStamp(received, number);
            }
        }
    }
}
