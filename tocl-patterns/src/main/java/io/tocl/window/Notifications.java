package io.tocl.window;

import static io.tocl.window.Protocol.LONG;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The notifications that a window's owner has yet to take. They wait in a mailbox, which bounds them, and has a thread
 * that waits for one move messages meanwhile. Any thread may call.
 */
final class Notifications {
    private static final int PROCESS_AT = 2 * Long.BYTES;

    private final Mailbox mailbox;

    Notifications(Mailbox mailbox) {
        this.mailbox = mailbox;
    }

    void add(Mailbox sender, Notification notification) throws InterruptedException {
        MemorySegment message = MemorySegment.ofArray(new byte[PROCESS_AT + Address.BYTES]);
        message.set(LONG, 0, notification.offset());
        message.set(LONG, Long.BYTES, notification.length());
        notification.process().writeTo(message, PROCESS_AT);
        sender.send(mailbox.address(), notification.tag(), message);
    }

    @Nullable
    Notification poll(int tag, Duration timeout) throws InterruptedException {
        try (Message message = mailbox.poll(Address.ANY, tag, timeout)) {
            if (message == null) {
                return null;
            }
            MemorySegment words = message.segment();
            return new Notification(
                    Address.readFrom(words, PROCESS_AT),
                    message.tag(),
                    words.get(LONG, 0),
                    words.get(LONG, Long.BYTES));
        }
    }

    void close() {
        mailbox.close();
    }
}
