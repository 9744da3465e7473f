package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Spawned;
import java.time.Duration;

/** What is built on mailboxes, and yet reached through them. Any thread may call. */
public interface Services {
    /** The steward's mailbox has just been opened. The polling thread may call, so this must not wait. */
    void serve(Mailbox steward);

    /** See {@link Mailbox#spawn}. */
    Spawned spawn(Address parent, Address process, String entryPoint, byte[] argument, Duration timeout)
            throws InterruptedException;
}
