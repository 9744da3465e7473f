package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import java.util.concurrent.locks.ReentrantLock;

/**
 * What the threads of one server share.
 *
 * @param inPlace held while an in-place handler runs
 */
record Station(Tocl tocl, Mailbox mailbox, Calls calls, Responder responder, ReentrantLock inPlace) {
    static Station of(Tocl tocl, Mailbox mailbox, int limit) {
        mailbox.ignoreLossesAtClose(); // a caller that misses its answer is gone, or is told that this server is
        Calls calls = new Calls(limit);
        return new Station(tocl, mailbox, calls, new Responder(mailbox, calls), new ReentrantLock());
    }

    /** Tells whether the mailbox is open, which it also ceases to be when its {@code Tocl} closes. */
    boolean isOpen() {
        try {
            mailbox.probe(Address.ANY, Mailbox.ANY_TAG);
            return true;
        } catch (ToclException _) {
            return false;
        }
    }

    void closeMailbox() {
        responder.closeCollectors();
        mailbox.close();
    }
}
