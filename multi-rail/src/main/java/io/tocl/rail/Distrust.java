package io.tocl.rail;

import java.net.ProtocolException;

/** A handshake has failed for the TLS settings of one side, so that calling again will not help. */
public final class Distrust extends ProtocolException {
    private static final long serialVersionUID = 1;

    /** Takes the cause and the cure, worded as a remark on the other process. */
    public Distrust(String why) {
        super(why);
    }
}
