package io.tocl.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import java.time.Duration;

/** Alice finds Bob by name and greets him. Each join is a process of its own, and could be in another JVM. */
public final class Hello {
    private static final int GREETING = 1;

    void main() throws InterruptedException {
        try (Tocl here = Tocl.join("hello");
                Tocl there = Tocl.join("hello");
                Mailbox alice = here.enroll("alice");
                Mailbox bob = there.enroll("bob")) {
            Address to = here.lookup("bob", Duration.ofSeconds(5));
            alice.send(to, GREETING, "Hello, Bob".getBytes(UTF_8));
            try (Message greeting = bob.receive(Address.ANY, GREETING)) {
                IO.println(new String(greeting.toByteArray(), UTF_8));
            }
        }
    }
}
