package io.tocl.cli.demo;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;

/** What the demo's processes agree on. */
final class Protocol {
    /** A message to be sent straight back. */
    static final int PING = 0;

    /** The next piece of the file. */
    static final int CHUNK = 1;

    /** To the receiver: the file has ended. From it: the digest of what came. */
    static final int DIGEST = 2;

    /** Long enough to be striped, and short enough to stay in the processor's cache until it is hashed. */
    static final int CHUNK_BYTES = 1 << 20;

    static final List<String> RAILS = List.of("tcp:127.0.0.1", "tcp:127.0.0.2");

    private Protocol() {}

    static Map<String, String> settings(String host) {
        return Map.of("tocl.host", host, "tocl.rails", String.join(",", RAILS));
    }

    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
