package io.tocl.benchmarks.plain;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.BufferRally;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Meter;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Payload;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import java.lang.foreign.MemorySegment;

/** Ping-pong and stream over anything that moves one buffer of a fixed size. One thread uses it. */
public abstract class Wire extends BufferRally {
    /** The parameter that tells a follower where its leader waits. A leader has none. */
    public static final String PORT = "port";

    /** The stamp that asks for a stream's reply, and that reply. Others count from 1. */
    private static final long END = 0;

    Wire(MemorySegment buffer) {
        super(buffer);
    }

    static boolean leads(Orders orders) {
        return !orders.parameters().containsKey(PORT);
    }

    static int size(Orders orders) {
        return Math.toIntExact(orders.whole(Parameter.SIZE));
    }

    /** Does this end's part. A follower goes on until it is interrupted or its wire ends. */
    final void play(Orders orders) throws InterruptedException {
        boolean streams = Method.valueOf(orders.text(BenchWorker.METHOD)) == Method.STREAM;
        while (!leads(orders)) {
            if (streams) {
                take();
            } else {
                answer(ANSWERS);
            }
        }
        if (streams) {
            Figure.reportStream(new Flow(), Pace.of(orders), buffer.byteSize());
        } else {
            Figure.reportPingPong(this, Pace.of(orders), buffer.byteSize());
        }
        Report.send(Figure.DONE);
    }

    private void take() throws InterruptedException {
        receive();
        if (buffer.get(JAVA_LONG_UNALIGNED, 0) == END) {
            send();
        } else {
            checkNext();
        }
    }

    private final class Flow implements Meter.Batch {
        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                sendNext();
            }
        }

        @Override
        public void settle() throws InterruptedException {
            Payload.stamp(buffer, END);
            send();
            receive();
        }
    }
}
