package io.tocl.cli.bench.work;

import io.tocl.Mailbox;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** The heap that an idle mailbox takes, and the time until a virtual thread on each has received its own message. */
final class Mailboxes implements Workload {
    private static final Duration CLEANING = Duration.ofMillis(100);

    @Override
    public void lead(Side side) throws InterruptedException {
        Mailbox[] mailboxes = new Mailbox[side.count(Parameter.COUNT)];
        long before = liveHeapBytes();
        for (int i = 0; i < mailboxes.length; i++) {
            mailboxes[i] = side.tocl().enroll();
        }
        Figure.MAILBOX_HEAP.report((double) (liveHeapBytes() - before) / mailboxes.length);
        Team.run(Thread.ofVirtual(), team -> sendToEach(side, mailboxes, team));
    }

    private static void sendToEach(Side side, Mailbox[] mailboxes, Team team) throws InterruptedException {
        CountDownLatch started = new CountDownLatch(mailboxes.length);
        for (int i = 0; i < mailboxes.length; i++) {
            int number = i;
            team.start(() -> {
                MemorySegment received = MemorySegment.ofArray(new byte[Long.BYTES]);
                started.countDown();
                mailboxes[number].receiveInto(side.me().address(), Side.DATA, received);
                Payload.checkStamp(received, number + 1L);
            });
        }
        started.await();
        MemorySegment sent = Side.allocate(Long.BYTES);
        long startNs = System.nanoTime();
        for (int i = 0; i < mailboxes.length; i++) {
            Payload.stamp(sent, i + 1L);
            side.me().send(mailboxes[i].address(), Side.DATA, sent);
        }
        team.join();
        Figure.ALL_RECEIVED.report((System.nanoTime() - startNs) / 1e6);
    }

    /** Garbage that waits for a finalizer or a cleaner, as a closed Chronicle queue does, outlives one collection. */
    static long liveHeapBytes() throws InterruptedException {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        Thread.sleep(CLEANING);
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }
}
