package io.tocl.durable;

import java.security.SecureRandom;

/**
 * Whose folder this is.
 *
 * @param id random, and made with the folder
 * @param name of the sender or the mailbox; empty for a recording
 * @param receiver of an outbox's queue; otherwise empty
 */
record Identity(Role role, long id, String name, String receiver) {
    /** What a folder is for. */
    enum Role {
        /** It holds no messages itself, but a folder for each receiver. */
        OUTBOX(1, "the outbox"),
        OUTBOX_QUEUE(2, "a part of the outbox"),
        INBOX(3, "the inbox"),
        RECORDING(4, "a recording");

        final int code;
        private final String words;

        Role(int code, String words) {
            this.code = code;
            this.words = words;
        }
    }

    static Identity create(Role role, String name, String receiver) {
        return new Identity(role, new SecureRandom().nextLong(), name, receiver);
    }

    /** Tells whether the two differ in their ids at most. */
    boolean isLike(Identity other) {
        return role == other.role && name.equals(other.name) && receiver.equals(other.receiver);
    }

    @Override
    public String toString() {
        return role.words
                + (name.isEmpty() ? "" : " of " + Text.quote(name))
                + (receiver.isEmpty() ? "" : " for " + Text.quote(receiver));
    }
}
