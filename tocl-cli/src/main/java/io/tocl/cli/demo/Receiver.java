package io.tocl.cli.demo;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Worker;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.security.MessageDigest;

/** A far end of the demo: answers pings, hashes the file as it comes, and returns the digest. */
public final class Receiver {
    /** The parameter that names its mailbox. */
    static final String NAME = "name";

    private Receiver() {}

    /** Runs as a child of {@link DemoCommand}. */
    public static void main(String[] arguments) {
        Worker.run(arguments, Receiver::receive);
    }

    private static void receive(Orders orders) throws InterruptedException {
        try (Arena arena = Arena.ofShared();
                Tocl tocl = orders.join();
                Mailbox me = tocl.enroll(orders.text(NAME))) {
            MemorySegment buffer = arena.allocate(Protocol.CHUNK_BYTES);
            MessageDigest digest = Protocol.newDigest();
            Envelope envelope = me.receiveInto(Address.ANY, Mailbox.ANY_TAG, buffer);
            Address sender = envelope.source();
            while (envelope.tag() != Protocol.DIGEST) {
                MemorySegment payload = buffer.asSlice(0, envelope.length());
                if (envelope.tag() == Protocol.PING) {
                    me.send(sender, Protocol.PING, payload);
                } else {
                    digest.update(payload.asByteBuffer());
                }
                envelope = me.receiveInto(sender, Mailbox.ANY_TAG, buffer);
            }
            me.send(sender, Protocol.DIGEST, digest.digest());
        }
    }
}
