package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** One end of a benchmark, once it has met the other. In a method with one end only, the peer is itself. */
record Side(Tocl tocl, Mailbox me, Address peer, Orders orders) {
    /** The tag of the timed messages. */
    static final int DATA = 0;

    /** The tag of whatever sets a benchmark up. */
    static final int SETUP = 1;

    private static final int PAGE_BYTES = 4096;

    Pace pace() {
        return Pace.of(orders);
    }

    long size() {
        return orders.whole(Parameter.SIZE);
    }

    int count(String parameter) {
        return Math.toIntExact(orders.whole(parameter));
    }

    /** Measures once, and in a JVM that repeats, again for each further turn without leaving the cluster. */
    void eachTurn(Pace.Step measurement) throws InterruptedException {
        measurement.run();
        while (orders.parameters().containsKey(BenchWorker.REPEATS)) {
            RailCounters.reportEmulation(tocl.counters());
            Report.send(Figure.DONE);
            Worker.awaitTurn();
            measurement.run();
        }
    }

    /** Returns zeroed native memory that any thread may use, and that lasts as long as the process. */
    static MemorySegment allocate(long bytes) {
        return Arena.ofShared().allocate(bytes, bytes < PAGE_BYTES ? 128 : PAGE_BYTES);
    }
}
