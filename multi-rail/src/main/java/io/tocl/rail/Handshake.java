package io.tocl.rail;

import io.tocl.ToclException;
import io.tocl.os.Entropy;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One side of the four steps by which two processes prove the cluster's secret to each other. It does no I/O: a rail
 * sends {@link #opening}, feeds each step that arrives to {@link #accept} once and sends what that returns, and ends
 * with either {@link #connect} or {@link #fail}. Only the polling thread calls.
 *
 * <pre>
 * hello      caller   0 magic | 4 version | 8 host | 16 process | 24 called process | 32 rail | 36 called rail | 40 nonce
 * challenge  called   0 magic | 4 version | 8 nonce
 * proof      caller   0 HMAC('P', hello, challenge)
 * verdict    called   0 HMAC('W' for welcome or 'U' for unwelcome, hello, challenge)
 * </pre>
 */
public final class Handshake {
    /** How long a rail waits for a handshake to complete. */
    public static final long TIMEOUT_NS = 3_000_000_000L;

    /** The longest step. */
    public static final int MAX_STEP_BYTES = 56;

    /** The most rails that a process has. */
    public static final int MAX_RAILS = 16;

    private static final int MAGIC = 0x4C436F54; // "ToCL"
    private static final int VERSION = 1;
    private static final int NONCE_BYTES = 16;
    private static final int HELLO_BYTES = 40 + NONCE_BYTES;
    private static final int CHALLENGE_BYTES = 8 + NONCE_BYTES;
    private static final int PROOF_BYTES = 32;
    private static final byte[] NOTHING = new byte[0];

    private enum Awaited {
        HELLO,
        CHALLENGE,
        PROOF,
        VERDICT,
        NONE
    }

    private final Gate gate;
    private final int rail;
    private final boolean dialled;
    /** A byte for the purpose of a signature, then the hello and the challenge. */
    private final ByteBuffer transcript =
            ByteBuffer.allocate(1 + HELLO_BYTES + CHALLENGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    private Awaited awaited;
    private int remoteRail;
    private long remoteHost;
    private long remoteProcess;
    private @Nullable Peer peer;
    private boolean welcome;

    Handshake(Gate gate, int rail) {
        this.gate = gate;
        this.rail = rail;
        dialled = false;
        awaited = Awaited.HELLO;
        transcript.put((byte) 0);
    }

    Handshake(Gate gate, int rail, long remoteProcess, int remoteRail, Peer peer) {
        this.gate = gate;
        this.rail = rail;
        this.remoteProcess = remoteProcess;
        this.remoteRail = remoteRail;
        this.peer = peer;
        dialled = true;
        awaited = Awaited.CHALLENGE;
        transcript.put((byte) 0).putInt(MAGIC).putInt(VERSION);
        transcript.putLong(gate.host).putLong(gate.process).putLong(remoteProcess);
        transcript.putInt(rail).putInt(remoteRail).put(Entropy.bytes(NONCE_BYTES));
    }

    /** Returns what to send first: the caller's hello, or no bytes on the side that was called. */
    public byte[] opening() {
        return dialled ? Arrays.copyOfRange(transcript.array(), 1, 1 + HELLO_BYTES) : NOTHING;
    }

    /** Returns the length of the step that it waits for, or 0 once it is complete. */
    public int expectedBytes() {
        return switch (awaited) {
            case HELLO -> HELLO_BYTES;
            case CHALLENGE -> CHALLENGE_BYTES;
            case PROOF, VERDICT -> PROOF_BYTES;
            case NONE -> 0;
        };
    }

    /**
     * Takes the other side's next step.
     *
     * @return the answer to send, which may have no bytes
     * @throws ProtocolException if the step is wrong; it then changes nothing
     */
    public byte[] accept(byte[] step) throws ProtocolException {
        if (step.length != expectedBytes()) {
            throw new ProtocolException("a step of the handshake has the wrong length");
        }
        try {
            return switch (awaited) {
                case HELLO -> onHello(step);
                case CHALLENGE -> onChallenge(step);
                case PROOF -> onProof(step);
                case VERDICT -> onVerdict(step);
                case NONE -> throw new ProtocolException("the handshake is over");
            };
        } catch (ToclException noSecret) {
            throw new ProtocolException(noSecret.getMessage());
        }
    }

    /** Returns 32 bytes that only the two sides of this complete handshake know, for the tokens in datagrams. */
    public byte[] sharedKey() {
        return sign('K');
    }

    /**
     * Ends a complete handshake, after its last answer was sent. The path must take frames during this call.
     *
     * @return the path's listener, or null if the rail is to close the path
     */
    public @Nullable PathListener connect(Path path) {
        if (peer != null && !welcome) {
            peer.onUnwelcome();
        }
        return peer != null && welcome ? peer.onConnected(path, rail, remoteRail, dialled) : null;
    }

    /** Ends it without a path. Somebody who called is counted as a stranger. */
    public void fail(String why, boolean timedOut) {
        if (dialled && peer != null) {
            peer.onDialFailed(rail, remoteRail, why, timedOut);
        } else {
            gate.dropStranger();
        }
    }

    private byte[] onHello(byte[] step) throws ProtocolException {
        ByteBuffer hello = versioned(step);
        remoteHost = hello.getLong();
        remoteProcess = hello.getLong();
        long called = hello.getLong();
        remoteRail = hello.getInt();
        if (called != gate.process || hello.getInt() != rail || remoteRail < 0 || remoteRail >= MAX_RAILS) {
            throw new ProtocolException("the call is for another process");
        }
        transcript.put(step).putInt(MAGIC).putInt(VERSION).put(Entropy.bytes(NONCE_BYTES));
        awaited = Awaited.PROOF;
        return Arrays.copyOfRange(transcript.array(), 1 + HELLO_BYTES, transcript.capacity());
    }

    private byte[] onChallenge(byte[] step) throws ProtocolException {
        versioned(step);
        transcript.put(1 + HELLO_BYTES, step);
        byte[] proof = sign('P');
        awaited = Awaited.VERDICT;
        return proof;
    }

    private byte[] onProof(byte[] step) throws ProtocolException {
        if (!MessageDigest.isEqual(step, sign('P'))) {
            throw new ProtocolException("the caller has another secret");
        }
        peer = gate.admission.admit(remoteHost, remoteProcess);
        welcome = peer != null;
        awaited = Awaited.NONE;
        return sign(welcome ? 'W' : 'U');
    }

    private byte[] onVerdict(byte[] step) throws ProtocolException {
        welcome = MessageDigest.isEqual(step, sign('W'));
        if (!welcome && !MessageDigest.isEqual(step, sign('U'))) {
            throw new ProtocolException("what answers there has another secret");
        }
        awaited = Awaited.NONE;
        return NOTHING;
    }

    private static ByteBuffer versioned(byte[] step) throws ProtocolException {
        ByteBuffer fields = ByteBuffer.wrap(step).order(ByteOrder.LITTLE_ENDIAN);
        if (fields.getInt() != MAGIC || fields.getInt() != VERSION) {
            throw new ProtocolException("the other side does not speak version " + VERSION + " of ToCL's protocol");
        }
        return fields;
    }

    private byte[] sign(char purpose) {
        return gate.sign(transcript.put(0, (byte) purpose).array());
    }
}
