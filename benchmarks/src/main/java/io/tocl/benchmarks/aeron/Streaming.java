package io.tocl.benchmarks.aeron;

import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.tocl.cli.bench.work.Meter;
import io.tocl.cli.bench.work.Payload;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Many bare stamps one way, read in place, then one short reply. */
final class Streaming {
    /** The stamp that asks for the reply, and that reply. Others count from 1. */
    private static final long END = 0;

    private Streaming() {}

    static final class Source implements Meter.Batch {
        private final Link link;
        private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[Long.BYTES]);
        private long number;

        Source(Link link) {
            this.link = link;
        }

        @Override
        public void run(int count) throws InterruptedException {
            for (int i = 0; i < count; i++) {
                send(++number);
            }
        }

        @Override
        public void settle() throws InterruptedException {
            send(END);
            link.receive((_, _, _, _) -> {});
        }

        private void send(long stamp) throws InterruptedException {
            buffer.putLong(0, stamp);
            link.send(buffer);
        }
    }

    static final class Sink implements FragmentHandler {
        private final Link link;
        private final UnsafeBuffer reply = new UnsafeBuffer(new byte[Long.BYTES]);
        private long number;
        private boolean owesReply;
        private boolean damaged;

        Sink(Link link) {
            this.link = link;
        }

        void receiveForever() throws InterruptedException {
            while (true) {
                receive();
            }
        }

        @Override
        public void onFragment(DirectBuffer log, int offset, int length, Header header) {
            long stamp = log.getLong(offset);
            if (stamp == END) {
                owesReply = true;
            } else if (stamp != ++number || length != Long.BYTES) {
                damaged = true;
            }
        }

        private void receive() throws InterruptedException {
            link.receive(this);
            if (damaged) {
                throw Payload.damaged(number);
            }
            if (owesReply) {
                owesReply = false;
                link.send(reply);
            }
        }
    }
}
