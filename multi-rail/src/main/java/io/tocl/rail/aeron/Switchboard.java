package io.tocl.rail.aeron;

import io.tocl.os.Entropy;
import io.tocl.rail.Handshake;
import io.tocl.rail.Rail;
import io.tocl.rail.aeron.Notice.Kind;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;

/** The handshakes of one rail, and which of them a notice is for. Only the polling thread calls. */
final class Switchboard {
    private final AeronRail rail;
    private final Map<Long, Greeting> greetings = new HashMap<>();
    /** The callers that have proved nothing yet, oldest first. */
    private final SequencedSet<Greeting> unproven = new LinkedHashSet<>();

    Switchboard(AeronRail rail) {
        this.rail = rail;
    }

    void dial(InetSocketAddress remote, Handshake handshake) {
        long call = ByteBuffer.wrap(Entropy.bytes(Long.BYTES)).getLong();
        Greeting greeting = new Greeting(rail, call, remote, handshake, Kind.CHALLENGE);
        greetings.put(call, greeting);
        greeting.ask(Kind.HELLO, handshake.opening());
    }

    /** Returns false if the notice belongs to no handshake and begins none. */
    boolean take(Notice notice, InetSocketAddress from) {
        Greeting greeting = greetings.get(notice.call());
        if (greeting == null && notice.kind() == Kind.HELLO && notice.content().length == Handshake.MAX_STEP_BYTES) {
            if (unproven.size() == Rail.MAX_CALLERS) {
                unproven.getFirst().fail("too many callers", false);
            }
            greeting = new Greeting(rail, notice.call(), from, rail.context.answer(), Kind.HELLO);
            greetings.put(notice.call(), greeting);
            unproven.add(greeting);
        }
        return greeting != null && greeting.take(notice, from);
    }

    void onProven(Greeting greeting) {
        unproven.remove(greeting);
    }

    void forget(Greeting greeting) {
        unproven.remove(greeting);
        greetings.remove(greeting.call);
    }

    void close() {
        List.copyOf(greetings.values()).forEach(Greeting::finish);
    }
}
