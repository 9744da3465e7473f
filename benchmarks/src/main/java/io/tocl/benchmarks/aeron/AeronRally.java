package io.tocl.benchmarks.aeron;

import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.tocl.cli.bench.work.BufferRally;
import java.lang.foreign.Arena;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Ping-pong over Aeron. Fragments are copied straight into the user's buffer. */
final class AeronRally extends BufferRally implements FragmentHandler {
    private final Link link;
    private final UnsafeBuffer view;
    private int receivedBytes;

    AeronRally(Link link, int size) {
        super(Arena.global().allocate(size, 4096));
        this.link = link;
        view = new UnsafeBuffer(buffer.address(), size);
    }

    @Override
    public void onFragment(DirectBuffer log, int offset, int length, Header header) {
        view.putBytes(receivedBytes, log, offset, length);
        receivedBytes += length;
    }

    @Override
    protected void send() throws InterruptedException {
        link.send(view);
    }

    @Override
    protected void receive() throws InterruptedException {
        receivedBytes = 0;
        while (receivedBytes < view.capacity()) {
            link.receive(this);
        }
    }
}
