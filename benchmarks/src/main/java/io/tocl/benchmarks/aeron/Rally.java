package io.tocl.benchmarks.aeron;

import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.tocl.cli.bench.work.Meter;
import io.tocl.cli.bench.work.Payload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Ping-pong. Fragments are copied straight into the user's buffer, and each end sends from that with a new stamp. */
final class Rally implements Meter.Batch, FragmentHandler {
    /** Answers per call, so that the follower's loop is compiled as a whole method too. */
    private static final int ANSWERS = 16;

    private final Link link;
    private final MemorySegment memory;
    private final UnsafeBuffer buffer;
    private int receivedBytes;
    private long number;

    Rally(Link link, int size) {
        this.link = link;
        memory = Arena.global().allocate(size, 4096);
        buffer = new UnsafeBuffer(memory.address(), size);
    }

    @Override
    public void run(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            send();
            receive();
        }
    }

    @Override
    public void verify() throws InterruptedException {
        long seed = number;
        Payload.fillBody(memory, seed);
        send();
        memory.fill((byte) 0);
        receive();
        Payload.checkBody(memory, seed);
    }

    void answerForever() throws InterruptedException {
        while (true) {
            answer();
        }
    }

    @Override
    public void onFragment(DirectBuffer log, int offset, int length, Header header) {
        buffer.putBytes(receivedBytes, log, offset, length);
        receivedBytes += length;
    }

    private void answer() throws InterruptedException {
        for (int i = 0; i < ANSWERS; i++) {
            receive();
            send();
        }
    }

    private void send() throws InterruptedException {
        buffer.putLong(0, ++number);
        link.send(buffer);
    }

    private void receive() throws InterruptedException {
        receivedBytes = 0;
        while (receivedBytes < buffer.capacity()) {
            link.receive(this);
        }
        if (buffer.getLong(0) != ++number) {
            throw Payload.damaged(number);
        }
    }
}
