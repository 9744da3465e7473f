package io.tocl.cli.bench.work;

import io.tocl.cli.bench.work.Parameter.Memory;
import java.lang.foreign.MemorySegment;

/** Half the time that a message takes there and back. */
final class PingPong implements Workload {
    @Override
    public void lead(Side side) throws InterruptedException {
        Meter.Batch trips = rally(side);
        side.eachTurn(() -> Figure.reportPingPong(trips, side.pace(), side.size()));
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        rally(side).answerForever();
    }

    private static Rally rally(Side side) {
        return switch (Parameter.parse(Memory.class, side.orders().text(Parameter.MEMORY))) {
            case NATIVE -> new MailboxRally(side.me(), side.peer(), Side.allocate(side.size()));
            case HEAP ->
                new MailboxRally(side.me(), side.peer(), MemorySegment.ofArray(new byte[side.count(Parameter.SIZE)]));
            case LOAN -> new LoanRally(side, false);
            case LOAN_TOUCHED -> new LoanRally(side, true);
        };
    }
}
