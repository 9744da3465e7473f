package io.tocl.cli.bench.work;

import java.lang.foreign.MemorySegment;

/**
 * Ping-pong in the user's own memory, by ToCL or by a peer. Each end sends from the buffer that it received into, with
 * a new stamp.
 */
public abstract class BufferRally implements Rally {
    /** What is sent and filled. */
    protected final MemorySegment buffer;

    private long number;

    /** Makes one whose messages are as long as the buffer. */
    protected BufferRally(MemorySegment buffer) {
        this.buffer = buffer;
    }

    /** Sends the buffer. */
    protected abstract void send() throws InterruptedException;

    /** Fills the buffer. */
    protected abstract void receive() throws InterruptedException;

    @Override
    public final void run(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            sendNext();
            receiveNext();
        }
    }

    @Override
    public final void answer(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            receiveNext();
            sendNext();
        }
    }

    @Override
    public final void verify() throws InterruptedException {
        long seed = number;
        Payload.fillBody(buffer, seed);
        sendNext();
        buffer.fill((byte) 0);
        receiveNext();
        Payload.checkBody(buffer, seed);
    }

    /** Sends the buffer with the next stamp. */
    protected final void sendNext() throws InterruptedException {
        Payload.stamp(buffer, ++number);
        send();
    }

    /** Throws unless the buffer has the next stamp. */
    protected final void checkNext() {
        Payload.checkStamp(buffer, ++number);
    }

    private void receiveNext() throws InterruptedException {
        receive();
        checkNext();
    }
}
