package io.tocl.benchmarks.plain;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.cli.bench.work.BenchWorker;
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
public abstract class Wire {
    /** The parameter that tells a follower where its leader waits. A leader has none. */
    public static final String PORT = "port";

    /** The stamp that asks for a stream's reply, and that reply. Others count from 1. */
    private static final long END = 0;

    /** Answers per call, so that the follower's loop is compiled as a whole method too. */
    private static final int ANSWERS = 16;

    private final MemorySegment buffer;
    private long number;

    Wire(MemorySegment buffer) {
        this.buffer = buffer;
    }

    /** Sends the buffer. */
    abstract void send() throws InterruptedException;

    /** Fills the buffer. */
    abstract void receive() throws InterruptedException;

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
                answer();
            }
        }
        if (streams) {
            Figure.reportStream(new Flow(), Pace.of(orders), buffer.byteSize());
        } else {
            Figure.reportPingPong(new Trips(), Pace.of(orders), buffer.byteSize());
        }
        Report.send(Figure.DONE);
    }

    private void answer() throws InterruptedException {
        for (int i = 0; i < ANSWERS; i++) {
            receiveNext();
            sendNext();
        }
    }

    private void take() throws InterruptedException {
        receive();
        if (buffer.get(JAVA_LONG_UNALIGNED, 0) == END) {
            send();
        } else {
            Payload.checkStamp(buffer, ++number);
        }
    }

    private void sendNext() throws InterruptedException {
        Payload.stamp(buffer, ++number);
        send();
    }

    private void receiveNext() throws InterruptedException {
        receive();
        Payload.checkStamp(buffer, ++number);
    }

    private final class Trips implements Meter.Batch {
        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                sendNext();
                receiveNext();
            }
        }

        @Override
        public void verify() throws InterruptedException {
            long seed = number;
            Payload.fillBody(buffer, seed);
            sendNext();
            buffer.fill((byte) 0);
            receiveNext();
            Payload.checkBody(buffer, seed);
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
