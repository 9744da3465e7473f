package io.tocl;

/** The process that a call names has died, has left the cluster, or was silent for {@code tocl.peer.timeout}. */
public final class PeerLostException extends ToclException {
    private static final long serialVersionUID = 1;

    /** Makes one whose message says which process was lost, and how. */
    public PeerLostException(String message) {
        super(message);
    }
}
