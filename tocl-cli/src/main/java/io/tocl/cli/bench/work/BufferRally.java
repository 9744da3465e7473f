package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import java.lang.foreign.MemorySegment;

/** Ping-pong in the user's own memory. Each end sends from the buffer that it received into, with a new stamp. */
final class BufferRally implements PingPong.Rally {
    private final Mailbox me;
    private final Address peer;
    private final MemorySegment buffer;
    private long number;

    BufferRally(Mailbox me, Address peer, MemorySegment buffer) {
        this.me = me;
        this.peer = peer;
        this.buffer = buffer;
    }

    @Override
    public void run(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            send();
            receive();
        }
    }

    @Override
    public void answer(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            receive();
            send();
        }
    }

    @Override
    public void verify() throws InterruptedException {
        long seed = number;
        Payload.fillBody(buffer, seed);
        send();
        buffer.fill((byte) 0);
        receive();
        Payload.checkBody(buffer, seed);
    }

    private void send() throws InterruptedException {
        Payload.stamp(buffer, ++number);
        me.send(peer, Side.DATA, buffer);
    }

    private void receive() throws InterruptedException {
        me.receiveInto(peer, Side.DATA, buffer);
        Payload.checkStamp(buffer, ++number);
    }
}
