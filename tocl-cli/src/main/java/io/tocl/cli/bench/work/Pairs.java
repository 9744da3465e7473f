package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.cli.bench.work.Parameter.ThreadKind;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/** Round trips per second of many pairs of threads together, each thread with a mailbox of its own. */
final class Pairs implements Workload {
    private static final int MESSAGE_BYTES = 64;

    /** Keeps the buffers and the counters of different threads on different cache lines. */
    private static final int STRIDE_BYTES = 128;

    private static final int STRIDE_LONGS = STRIDE_BYTES / Long.BYTES;
    private static final Duration WARMUP_STEP = Duration.ofMillis(20);

    private volatile boolean stopping;

    @Override
    public void lead(Side side) throws InterruptedException {
        List<BufferRally> rallies = pairUp(side, true);
        AtomicLongArray trips = new AtomicLongArray(Math.multiplyExact(rallies.size(), STRIDE_LONGS));
        Pace pace = side.pace().saturated();
        double[] rates = new double[pace.rounds()];
        Team.run(threads(side), team -> {
            for (int pair = 0; pair < rallies.size(); pair++) {
                BufferRally rally = rallies.get(pair);
                int counter = pair * STRIDE_LONGS;
                team.start(() -> converse(rally, trips, counter));
            }
            pace.warmUp(() -> Thread.sleep(WARMUP_STEP));
            for (int round = 0; round < rates.length; round++) {
                long before = sum(trips);
                long startNs = System.nanoTime();
                Thread.sleep(pace.round());
                rates[round] = (sum(trips) - before) * 1e6 / (System.nanoTime() - startNs);
            }
            stopping = true;
            team.join();
        });
        for (double rate : rates) {
            Figure.ROUND_TRIPS.report(rate);
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        List<BufferRally> rallies = pairUp(side, false);
        Team.run(threads(side), team -> {
            rallies.forEach(rally -> team.start(rally::answerForever));
            team.join();
        });
    }

    private void converse(BufferRally rally, AtomicLongArray trips, int counter) throws InterruptedException {
        for (long done = 1; !stopping; done++) {
            rally.run(1);
            trips.setOpaque(counter, done);
        }
        rally.verify();
    }

    private static long sum(AtomicLongArray trips) {
        long sum = 0;
        for (int counter = 0; counter < trips.length(); counter += STRIDE_LONGS) {
            sum += trips.getOpaque(counter);
        }
        return sum;
    }

    /** Enrolls this end's mailboxes, and trades their addresses for the other end's. */
    private static List<BufferRally> pairUp(Side side, boolean sendsFirst) throws InterruptedException {
        int pairs = side.count(Parameter.PAIRS);
        Mailbox[] mailboxes = new Mailbox[pairs];
        MemorySegment own = Side.allocate((long) pairs * Address.BYTES);
        MemorySegment others = Side.allocate(own.byteSize());
        for (int pair = 0; pair < pairs; pair++) {
            mailboxes[pair] = side.tocl().enroll();
            mailboxes[pair].address().writeTo(own, (long) pair * Address.BYTES);
        }
        if (sendsFirst) {
            side.me().send(side.peer(), Side.SETUP, own);
        }
        side.me().receiveInto(side.peer(), Side.SETUP, others);
        if (!sendsFirst) {
            side.me().send(side.peer(), Side.SETUP, own);
        }
        MemorySegment buffers = Side.allocate((long) pairs * STRIDE_BYTES);
        List<BufferRally> rallies = new ArrayList<>();
        for (int pair = 0; pair < pairs; pair++) {
            rallies.add(new MailboxRally(
                    mailboxes[pair],
                    Address.readFrom(others, (long) pair * Address.BYTES),
                    buffers.asSlice((long) pair * STRIDE_BYTES, MESSAGE_BYTES)));
        }
        return rallies;
    }

    private static Thread.Builder threads(Side side) {
        return switch (Parameter.parse(ThreadKind.class, side.orders().text(Parameter.THREADS))) {
            case VIRTUAL -> Thread.ofVirtual();
            case PLATFORM -> Thread.ofPlatform();
        };
    }
}
