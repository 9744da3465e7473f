package io.tocl.benchmarks.plain;

import io.tocl.cli.bench.work.Durable;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Meter;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Payload;
import io.tocl.cli.bench.work.Writers;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Folders;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;

/**
 * The main class of a JVM that appends to a bare Chronicle Queue, with an appender for each thread. Nobody reads
 * meanwhile. Each round has a new queue, so that the disk does not fill.
 */
public final class ChronicleWorker {
    private ChronicleWorker() {}

    /** Runs as a child of the comparison. */
    public static void main(String[] arguments) {
        System.setProperty("chronicle.analytics.disable", "true");
        Worker.run(arguments, orders -> {
            Writers.report(Pace.of(orders), time -> round(orders, time));
            Report.send(Figure.DONE);
        });
    }

    private static Meter.Round round(Orders orders, Duration time) throws InterruptedException {
        boolean syncs = orders.text(Durable.SYNC).equals(Durable.Level.ALWAYS.toString());
        int size = Math.toIntExact(orders.whole(Parameter.SIZE));
        Path folder = orders.folder().resolve("queue");
        // In the default mode, sync() does not wait for the disk.
        try (SingleChronicleQueue queue = ChronicleQueue.singleBuilder(folder)
                .syncMode(syncs ? SyncMode.SYNC : SyncMode.NONE)
                .build()) {
            long startNs = System.nanoTime();
            long count = Writers.run(orders, time, _ -> writer(queue, size, syncs));
            long elapsedNs = System.nanoTime() - startNs;
            check(queue, count, size);
            return new Meter.Round(count, elapsedNs);
        } finally {
            Folders.delete(folder);
        }
    }

    private static Writers.Writer writer(ChronicleQueue queue, int size, boolean syncs) {
        ExcerptAppender appender = queue.createAppender();
        ByteBuffer buffer = ByteBuffer.allocateDirect(size); // which Chronicle copies faster than an array
        MemorySegment view = MemorySegment.ofBuffer(buffer);
        Bytes<ByteBuffer> bytes = Bytes.wrapForRead(buffer);
        return payload -> {
            view.copyFrom(payload);
            appender.writeBytes(bytes);
            if (syncs) {
                appender.sync();
            }
        };
    }

    private static void check(SingleChronicleQueue queue, long count, int size) {
        Bytes<byte[]> first = Bytes.allocateElasticOnHeap(size);
        try (ExcerptTailer tailer = queue.createTailer()) {
            if (queue.entryCount() != count || !tailer.readBytes(first)) {
                throw new Failure(count + " messages were appended, but the queue has " + queue.entryCount());
            }
        }
        Payload.checkBody(MemorySegment.ofArray(first.toByteArray()).asSlice(0, size), 1);
    }
}
