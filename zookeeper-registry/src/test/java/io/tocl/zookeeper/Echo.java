package io.tocl.zookeeper;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import java.util.Map;

/** A process that returns each message. Its settings are system properties. */
final class Echo {
    private Echo() {}

    public static void main(String[] arguments) throws InterruptedException {
        Jvm.endWithParent();
        Mailbox echo = Tocl.join("test").enroll("echo", Map.of("role", "echo"));
        while (true) {
            try (Message message = echo.receive(Address.ANY, Mailbox.ANY_TAG)) {
                echo.send(message.source(), message.tag(), message.toByteArray());
            }
        }
    }
}
