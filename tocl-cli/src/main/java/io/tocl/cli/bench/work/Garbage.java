package io.tocl.cli.bench.work;

import com.sun.management.ThreadMXBean;
import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.cli.bench.work.BenchWorker.Role;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;

/** Heap bytes that all threads of a process allocate for a small {@code send} and a {@code receiveInto}. */
final class Garbage implements Workload {
    private static final int ENVELOPES = 100_000;

    private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    @Override
    public void lead(Side side) throws InterruptedException {
        boolean bothEndsHere = Role.valueOf(side.orders().text(BenchWorker.ROLE)) == Role.BOTH;
        int sendsPerTrip = bothEndsHere ? 2 : 1;
        long envelopeBytes = envelopeBytes();
        Meter meter = Meter.warmedUp(rally(side), side.pace());
        for (int round = 0; round < side.pace().rounds(); round++) {
            long before = threads.getTotalThreadAllocatedBytes();
            long sends = meter.round().operations() * sendsPerTrip;
            long allocated = threads.getTotalThreadAllocatedBytes() - before;
            // To the nearest byte, which leaves out what the meter and the library's timers allocate once a round.
            Figure.GARBAGE.report(Math.rint((double) allocated / sends));
            Figure.ENVELOPE.report((double) envelopeBytes);
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        rally(side).answerForever();
    }

    private static BufferRally rally(Side side) {
        return new MailboxRally(side.me(), side.peer(), Side.allocate(side.size()));
    }

    private long envelopeBytes() {
        Envelope[] kept = new Envelope[ENVELOPES];
        long before = threads.getCurrentThreadAllocatedBytes();
        try {
            for (int i = 0; i < kept.length; i++) {
                kept[i] = new Envelope(Address.ANY, i, i);
            }
            return (threads.getCurrentThreadAllocatedBytes() - before) / ENVELOPES;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }
}
