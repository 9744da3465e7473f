package io.tocl.rpc;

import io.tocl.ToclException;

/**
 * A handler has run and thrown, or its result could not be sent. The server and the client go on working. Only text
 * travels: no class is loaded by the name that it gives, and the server's stack trace stays there.
 */
public final class RemoteFailureException extends ToclException {
    private static final long serialVersionUID = 1;

    /** The name of the class that was thrown. */
    private final String remoteType;

    /** The message of what was thrown. */
    private final String remoteMessage;

    RemoteFailureException(String call, String remoteType, String remoteMessage) {
        super(call + " threw " + Frames.oneLine(remoteType + (remoteMessage.isEmpty() ? "" : ": " + remoteMessage)));
        this.remoteType = remoteType;
        this.remoteMessage = remoteMessage;
    }

    /** Returns the {@linkplain Class#getName name} of the class that was thrown. */
    public String remoteType() {
        return remoteType;
    }

    /** Returns the message of what was thrown, or an empty text if it had none. A very long one is cut short. */
    public String remoteMessage() {
        return remoteMessage;
    }
}
