package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.MessageHandler;
import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;

/** Many messages one way, then one short reply. */
final class Streaming implements Workload {
    /** An empty message that asks for the reply, and that reply. */
    private static final int END = 2;

    /** A message whose whole body is to be checked. */
    private static final int CHECKED = 3;

    /** Larger messages are better placed straight in a buffer. */
    private static final long MOST_DRAINED_BYTES = 4096;

    /** After so many in a row the receiver waits in a receive, which unlike a drain notices that the sender has left. */
    private static final int MOST_EMPTY_DRAINS = 1 << 20;

    private static final int DRAIN_LIMIT = 256;
    private static final byte[] EMPTY = {};

    @Override
    public void lead(Side side) throws InterruptedException {
        Source source = new Source(side);
        side.eachTurn(() -> Figure.reportStream(source, side.pace(), side.size()));
    }

    @Override
    public void follow(Side side) throws InterruptedException {
        Sink sink = new Sink(side);
        boolean drains = side.size() <= MOST_DRAINED_BYTES;
        while (!Thread.interrupted()) {
            if (drains) {
                sink.drain();
            } else {
                sink.receive();
            }
        }
        throw new InterruptedException();
    }

    private static final class Source implements Meter.Batch {
        private final Mailbox me;
        private final Address peer;
        private final MemorySegment buffer;
        private long number;

        Source(Side side) {
            me = side.me();
            peer = side.peer();
            buffer = Side.allocate(side.size());
        }

        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                Payload.stamp(buffer, ++number);
                me.send(peer, Side.DATA, buffer);
            }
        }

        @Override
        public void settle() throws InterruptedException {
            me.send(peer, END, EMPTY);
            me.receive(peer, END).close();
        }

        @Override
        public void verify() throws InterruptedException {
            Payload.stamp(buffer, ++number);
            Payload.fillBody(buffer, number);
            me.send(peer, CHECKED, buffer);
            settle();
        }
    }

    private static final class Sink implements MessageHandler {
        private final Mailbox me;
        private final Address peer;
        private final MemorySegment buffer;
        private long number;
        private int emptyDrains;
        private boolean owesReply;

        Sink(Side side) {
            me = side.me();
            peer = side.peer();
            buffer = Side.allocate(side.size());
        }

        void drain() throws InterruptedException {
            if (me.drain(this, DRAIN_LIMIT) > 0) {
                emptyDrains = 0;
            } else if (++emptyDrains < MOST_EMPTY_DRAINS) {
                Thread.onSpinWait();
            } else {
                emptyDrains = 0;
                receive();
            }
            replyIfOwed();
        }

        void receive() throws InterruptedException {
            onMessage(peer, me.receiveInto(peer, Mailbox.ANY_TAG, buffer).tag(), buffer);
            replyIfOwed();
        }

        @Override
        public void onMessage(Address source, int tag, MemorySegment payload) {
            if (tag == END) {
                owesReply = true;
                return;
            }
            if (payload.byteSize() != buffer.byteSize()) {
                throw new Failure("a message of " + buffer.byteSize() + " B arrived with " + payload.byteSize());
            }
            Payload.checkStamp(payload, ++number);
            if (tag == CHECKED) {
                Payload.checkBody(payload, number);
            }
        }

        private void replyIfOwed() throws InterruptedException {
            if (owesReply) {
                owesReply = false;
                me.send(peer, END, EMPTY);
            }
        }
    }
}
