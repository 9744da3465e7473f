package io.tocl.rail;

import io.tocl.os.Log;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Who this process is, the secret by which it knows members, and whom it lets in. Only the polling thread calls. */
public final class Gate {
    private static final int BLOCK_BYTES = 64;

    /** Decides about callers that have proved the secret. */
    public interface Admission {
        /** Returns who takes the paths of that process, or null if it is not welcome. */
        @Nullable
        Peer admit(long host, long process);
    }

    final long host;
    final long process;
    final Admission admission;
    private final Supplier<byte[]> secret;
    private final AtomicLong strangers = new AtomicLong();
    private final AtomicLong malformed = new AtomicLong();
    private byte @Nullable [] key;
    private boolean warnedOfDistrust;

    /** The secret is first asked for in the first handshake. */
    public Gate(long host, long process, Supplier<byte[]> secret, Admission admission) {
        this.host = host;
        this.process = process;
        this.secret = secret;
        this.admission = admission;
    }

    /** Starts the handshake for a call from one of this process's rails to one of another's. */
    public Handshake call(int rail, long remoteProcess, int remoteRail, Peer peer) {
        return new Handshake(this, rail, remoteProcess, remoteRail, peer);
    }

    /** Counts a connection or datagram that was dropped because it proved nothing. */
    public void dropStranger() {
        strangers.incrementAndGet();
    }

    /** Counts a caller that knows the secret but fails in TLS as a stranger, and logs the first. */
    void dropDistrusted(long caller, String why) {
        if (!warnedOfDistrust) {
            warnedOfDistrust = true;
            Log.warn("ToCL refuses process " + Long.toHexString(caller) + ", which knows the secret: " + why);
        }
        dropStranger();
    }

    /** Returns how often {@link #dropStranger} was called. Any thread may call. */
    public long strangersDropped() {
        return strangers.get();
    }

    /** Counts a member's connection that is dropped for what it has brought, and logs the first. */
    public void dropMalformed(String what) {
        if (malformed.incrementAndGet() == 1) {
            Log.warn("ToCL drops a connection that brought " + what
                    + "; the counter frames.malformed shows further ones");
        }
    }

    /** Returns how often {@link #dropMalformed} was called. Any thread may call. */
    public long malformedDropped() {
        return malformed.get();
    }

    /** Returns the HMAC-SHA256 of a text. It is spelled out because {@code javax.crypto} is slow to start. */
    byte[] sign(byte[] text) {
        MessageDigest sha;
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new LinkageError("every JDK has SHA-256", e);
        }
        if (key == null) {
            byte[] given = secret.get();
            key = Arrays.copyOf(given.length > BLOCK_BYTES ? sha.digest(given) : given, BLOCK_BYTES);
        }
        sha.update(masked(key, 0x36));
        byte[] inner = sha.digest(text);
        sha.update(masked(key, 0x5c));
        return sha.digest(inner);
    }

    private static byte[] masked(byte[] key, int mask) {
        byte[] block = new byte[BLOCK_BYTES];
        for (int i = 0; i < BLOCK_BYTES; i++) {
            block[i] = (byte) (key[i] ^ mask);
        }
        return block;
    }
}
