package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

    /** Returns the numbers of a parameter that holds {@link Steps}. */
    List<Long> steps(String parameter) {
        return Arrays.stream(orders.text(parameter).split(",", -1))
                .map(Long::valueOf)
                .toList();
    }

    /** Joins the cluster as one more process, with some settings changed. */
    Tocl joinAgain(Map<String, String> changes) {
        Map<String, String> settings = new HashMap<>(orders.settings());
        settings.putAll(changes);
        return new Orders(orders.folder(), orders.parameters(), settings).join();
    }

    /** Gives the other end an address, and returns the one that it gives. */
    Address trade(Address own) throws InterruptedException {
        MemorySegment bytes = MemorySegment.ofArray(new byte[Address.BYTES]);
        own.writeTo(bytes, 0);
        me.send(peer, SETUP, bytes);
        try (Message other = me.receive(peer, SETUP)) {
            return Address.readFrom(other.segment(), 0);
        }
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
