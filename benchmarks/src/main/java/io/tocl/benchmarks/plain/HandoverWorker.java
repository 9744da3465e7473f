package io.tocl.benchmarks.plain;

import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.Payload;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The main class of a JVM in which pairs of virtual threads hand 64 B to each other with park and unpark. */
public final class HandoverWorker {
    private static final int MESSAGE_BYTES = 64;
    private static final Duration WARMUP_STEP = Duration.ofMillis(20);

    private HandoverWorker() {}

    /** One thread of a pair. */
    private static final class End {
        private final byte[] buffer = new byte[MESSAGE_BYTES];
        private final MemorySegment view = MemorySegment.ofArray(buffer);
        private volatile @Nullable Thread thread;

        /** The number of the message in the buffer. The other end's write of it publishes the buffer. */
        private volatile long delivered;

        void converse(End other, long first) {
            thread = Thread.currentThread();
            for (long number = first; ; number += 2) {
                while (delivered != number) {
                    LockSupport.park();
                }
                Payload.checkStamp(view, number);
                Payload.stamp(view, number + 1);
                System.arraycopy(buffer, 0, other.buffer, 0, MESSAGE_BYTES);
                other.delivered = number + 1;
                LockSupport.unpark(other.thread);
            }
        }
    }

    /** Runs as a child of the comparison. The threads end with the JVM. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            List<End> starters = new ArrayList<>();
            List<Thread> threads = new ArrayList<>();
            for (long pair = orders.whole(Parameter.PAIRS); pair > 0; pair--) {
                End one = new End();
                End other = new End();
                starters.add(one);
                threads.add(Thread.startVirtualThread(() -> one.converse(other, 0)));
                threads.add(Thread.startVirtualThread(() -> other.converse(one, 1)));
            }
            Pace pace = Pace.of(orders).saturated();
            pace.warmUp(() -> Thread.sleep(WARMUP_STEP));
            for (int round = 0; round < pace.rounds(); round++) {
                long before = trips(starters);
                long startNs = System.nanoTime();
                Thread.sleep(pace.round());
                Figure.ROUND_TRIPS.report((trips(starters) - before) * 1e6 / (System.nanoTime() - startNs));
            }
            if (!threads.stream().allMatch(Thread::isAlive)) {
                throw new Failure("a message arrived damaged or out of order");
            }
            Report.send(Figure.DONE);
        });
    }

    private static long trips(List<End> starters) {
        return starters.stream().mapToLong(end -> end.delivered / 2).sum();
    }
}
