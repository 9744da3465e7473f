package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Mailbox;
import java.lang.foreign.MemorySegment;

/** Ping-pong between two mailboxes, by {@code send} and {@code receiveInto}. */
final class MailboxRally extends BufferRally {
    private final Mailbox me;
    private final Address peer;

    MailboxRally(Mailbox me, Address peer, MemorySegment buffer) {
        super(buffer);
        this.me = me;
        this.peer = peer;
    }

    @Override
    protected void send() throws InterruptedException {
        me.send(peer, Side.DATA, buffer);
    }

    @Override
    protected void receive() throws InterruptedException {
        me.receiveInto(peer, Side.DATA, buffer);
    }
}
