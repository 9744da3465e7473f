package io.tocl.cli.bench.work;

import io.tocl.PeerLostException;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;

/** When a waiting receive learns that its peer is dead. The parent kills the follower, and knows when it did. */
final class Death implements Workload {
    @Override
    public void lead(Side side) throws InterruptedException {
        // Nothing may be under way at the kill, or closing would report it as lost.
        side.me().flush(side.pace().patience());
        Report.send(BenchWorker.READY);
        try {
            side.me().receive(side.peer(), Side.DATA).close();
        } catch (PeerLostException _) {
            Report.send(BenchWorker.MOMENT, BenchWorker.nowMicros());
            return;
        }
        throw new Failure("received a message that was never sent");
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        side.me().receive(side.peer(), Side.DATA).close();
    }
}
