package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;

/** When a fresh JVM has its first message answered. The parent launches one leader a round, and knows when it did. */
final class Startup implements Workload {
    /** By now the leader has joined, looked the follower up, greeted it and been answered. */
    @Override
    public void lead(Side side) {
        Report.send(BenchWorker.MOMENT, BenchWorker.nowMicros());
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        while (true) {
            BenchWorker.greetLeader(side.me());
        }
    }
}
