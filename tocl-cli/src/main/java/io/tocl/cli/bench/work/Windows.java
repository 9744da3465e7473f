package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.Message;
import io.tocl.group.Reduction;
import io.tocl.window.Access;
import io.tocl.window.RemoteWindow;
import io.tocl.window.Window;
import io.tocl.window.WindowKey;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** Operations on the follower's window, each complete there before the next starts. The follower's thread sleeps. */
final class Windows implements Workload {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    @Override
    public void lead(Side side) throws InterruptedException {
        OneSided operation = Parameter.parse(OneSided.class, side.orders().text(Parameter.OPERATION));
        try (Message key = side.me().receive(side.peer(), Side.SETUP);
                RemoteWindow remote = RemoteWindow.open(side.tocl(), WindowKey.readFrom(key.segment(), 0), PATIENCE)) {
            Meter meter = Meter.warmedUp(new Holder(remote, operation), side.pace());
            for (int round = 0; round < side.pace().rounds(); round++) {
                double ns = meter.round().nsEach();
                Figure.OPERATION.report(ns / 1e3);
                if (!operation.isAtomic()) {
                    Figure.THROUGHPUT.report(side.size() * 8e3 / ns);
                }
            }
        }
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        try (Window window = Window.expose(side.tocl(), Side.allocate(side.size()))) {
            MemorySegment key = MemorySegment.ofArray(new byte[WindowKey.BYTES]);
            window.key(Access.READ_WRITE).writeTo(key, 0);
            side.me().send(side.peer(), Side.SETUP, key);
            // Not an await, in which this thread would move the messages.
            CountDownLatch gone = new CountDownLatch(1);
            var _ = side.tocl().whenGone(side.peer()).toCompletableFuture().whenComplete((_, _) -> gone.countDown());
            gone.await();
        }
    }

    /** The window's first word counts the operations that write, and the rest is a body. */
    private static final class Holder implements Meter.Batch {
        private static final long SEED = 1;

        private final RemoteWindow remote;
        private final OneSided operation;
        private final MemorySegment buffer;
        private final MemorySegment copy;
        private long number;

        Holder(RemoteWindow remote, OneSided operation) throws InterruptedException {
            this.remote = remote;
            this.operation = operation;
            buffer = Side.allocate(remote.size());
            copy = Side.allocate(remote.size());
            Payload.fillBody(buffer, SEED);
            if (operation != OneSided.PUT) {
                remote.put(0, buffer);
            }
            if (operation == OneSided.ACCUMULATE) {
                buffer.fill((byte) 0).set(JAVA_LONG, 0, 1);
            }
        }

        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                switch (operation) {
                    case PUT -> {
                        Payload.stamp(buffer, ++number);
                        remote.put(0, buffer);
                        remote.fence(PATIENCE);
                    }
                    case GET -> {
                        Payload.stamp(copy, -1);
                        remote.get(0, copy);
                        Payload.checkStamp(copy, number);
                    }
                    case ACCUMULATE -> {
                        number++;
                        remote.accumulate(0, buffer, Reduction.LONG_SUM);
                        remote.fence(PATIENCE);
                    }
                    case FETCH_AND_ADD -> advance(remote.fetchAndAdd(0, 1));
                    case COMPARE_AND_SWAP -> advance(remote.compareAndSwap(0, number, number + 1));
                }
            }
        }

        @Override
        public void verify() throws InterruptedException {
            remote.get(0, copy.fill((byte) -1));
            Payload.checkStamp(copy, number);
            Payload.checkBody(copy, SEED);
        }

        private void advance(long seen) {
            if (seen != number++) {
                throw Payload.damaged(number);
            }
        }
    }
}
