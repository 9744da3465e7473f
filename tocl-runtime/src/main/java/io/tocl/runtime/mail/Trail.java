package io.tocl.runtime.mail;

/** How far one mailbox has sent to one peer, so that a flush waits for its own messages and no others. */
final class Trail {
    final Peer peer;

    /** The peer's count of sent bytes after this mailbox's last whole message. The peer's lock guards it. */
    long mark;

    Trail(Peer peer) {
        this.peer = peer;
    }
}
