package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The CPU that a connected process uses while its threads wait in {@code receive}. The leader watches the follower. */
final class Idle implements Workload {
    private static final int WAITERS_OF_EACH_KIND = 4;

    @Override
    public void lead(Side side) throws InterruptedException {
        MemorySegment pid = Side.allocate(Long.BYTES);
        side.me().receiveInto(side.peer(), Side.SETUP, pid);
        CpuMeter follower = new CpuMeter(pid.get(ValueLayout.JAVA_LONG, 0));
        Pace pace = side.pace();
        Thread.sleep(pace.warmup());
        for (int round = 0; round < pace.rounds(); round++) {
            Figure.CPU.report(100 * follower.shareOfCoreDuring(pace.round()));
        }
        // An answer shows that the process was waiting, and not stuck or gone.
        new MailboxRally(side.me(), side.peer(), pid).run(1);
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        MemorySegment pid = Side.allocate(Long.BYTES);
        pid.set(ValueLayout.JAVA_LONG, 0, ProcessHandle.current().pid());
        Team.run(
                Thread.ofPlatform(),
                platform -> Team.run(Thread.ofVirtual(), virtual -> {
                    for (int i = 0; i < WAITERS_OF_EACH_KIND; i++) {
                        platform.start(() -> waitForNothing(side));
                        virtual.start(() -> waitForNothing(side));
                    }
                    side.me().send(side.peer(), Side.SETUP, pid);
                    new MailboxRally(side.me(), side.peer(), pid).answerForever();
                }));
    }

    private static void waitForNothing(Side side) throws InterruptedException {
        side.tocl().enroll().receive(Address.ANY, Mailbox.ANY_TAG).close();
    }
}
