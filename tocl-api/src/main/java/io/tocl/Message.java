package io.tocl;

/**
 * A received message. It stays readable until it is closed or its own {@link Tocl} is, whatever becomes of the sender.
 * As a loan, it can be sent on; and it can be changed, unless its sender has {@linkplain Tocl#share shared} it.
 */
public interface Message extends Loan {
    /** Returns the mailbox that sent it. */
    Address source();

    /** Returns the tag that it was sent with. */
    int tag();

    /**
     * Returns a copy of the payload.
     *
     * @throws ToclException if it is too long for an array, or was closed or sent
     */
    byte[] toByteArray();
}
