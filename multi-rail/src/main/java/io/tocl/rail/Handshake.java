package io.tocl.rail;

import io.tocl.ToclException;
import io.tocl.os.Entropy;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One side of the four steps by which two processes prove the cluster's secret to each other. It does no I/O: a rail
 * sends {@link #opening}, feeds each step that arrives to {@link #accept} once and sends what that returns, and ends
 * with either {@link #connect} or {@link #fail}. Only the polling thread calls.
 *
 * <pre>
 * hello      caller   0 magic | 4 version | 6 flags | 8 host | 16 process | 24 called process | 32 rail | 36 called rail
 *                     | 40 nonce
 * challenge  called   0 magic | 4 version | 6 flags | 8 nonce
 * proof      caller   0 HMAC('P', hello, challenge)
 * verdict    called   0 HMAC('W' for welcome or 'U' for unwelcome, hello, challenge)
 * </pre>
 *
 * <p>With TLS, the proof comes twice. The first is bare, so that a stranger costs no TLS session. Then the rail makes that
 * session and calls {@link #bind}. The second proof and the verdict travel in it, and sign it too, so nobody can sit
 * between two sessions.
 */
public final class Handshake {
    /** How long a rail waits for a handshake to complete. */
    public static final long TIMEOUT_NS = 3_000_000_000L;

    /** The longest step. */
    public static final int MAX_STEP_BYTES = 56;

    /** The most rails that a process has. */
    public static final int MAX_RAILS = 16;

    private static final int MAGIC = 0x4C436F54; // "ToCL"
    private static final short VERSION = 1;
    private static final int FLAGS_AT = 6;
    private static final short WITH_TLS = 1;
    private static final int NONCE_BYTES = 16;
    private static final int HELLO_BYTES = 40 + NONCE_BYTES;
    private static final int CHALLENGE_BYTES = 8 + NONCE_BYTES;
    private static final int PROOF_BYTES = 32;
    private static final byte[] NOTHING = new byte[0];

    private enum Awaited {
        HELLO,
        CHALLENGE,
        PROOF,
        SESSION,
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
    private short flags;
    private short remoteFlags;
    /** What names the TLS session, once there is one. */
    private byte[] binding = NOTHING;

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
        transcript.put((byte) 0).putInt(MAGIC).putShort(VERSION).putShort(flags);
        transcript.putLong(gate.host).putLong(gate.process).putLong(remoteProcess);
        transcript.putInt(rail).putInt(remoteRail).put(Entropy.bytes(NONCE_BYTES));
    }

    /** Has it accept only a side that also uses TLS. Call it before the first step. */
    public void demandTls() {
        flags = WITH_TLS;
        transcript.putShort(1 + FLAGS_AT, flags);
    }

    /** Tells whether it waits for {@link #bind}. */
    public boolean needsSession() {
        return awaited == Awaited.SESSION;
    }

    /**
     * Goes on in a TLS session.
     *
     * @param session bytes that only the two ends of that session know
     * @return what to send in it, which may have no bytes
     */
    public byte[] bind(byte[] session) {
        binding = session.clone();
        awaited = dialled ? Awaited.VERDICT : Awaited.PROOF;
        return dialled ? sign('P') : NOTHING;
    }

    /** Returns what to send first: the caller's hello, or no bytes on the side that was called. */
    public byte[] opening() {
        return dialled ? Arrays.copyOfRange(transcript.array(), 1, 1 + HELLO_BYTES) : NOTHING;
    }

    /** Returns the length of the step that it waits for, or 0 if it is complete or {@link #needsSession}. */
    public int expectedBytes() {
        return switch (awaited) {
            case HELLO -> HELLO_BYTES;
            case CHALLENGE -> CHALLENGE_BYTES;
            case PROOF, VERDICT -> PROOF_BYTES;
            case SESSION, NONE -> 0;
        };
    }

    /**
     * Takes the other side's next step.
     *
     * @return the answer to send, which may have no bytes
     * @throws ProtocolException if the step is wrong; it then changes nothing. It is a {@link Distrust} if only one side
     *     uses TLS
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
                case SESSION, NONE -> throw new ProtocolException("no step of the handshake is due");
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

    /** Ends it without a path, for a step that was wrong or could not be sent. */
    public void fail(IOException cause) {
        String why =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        if (!(cause instanceof Distrust)) {
            fail(why, false);
        } else if (dialled && peer != null) {
            peer.onDistrust(rail, remoteRail, why);
        } else {
            gate.dropDistrusted(remoteProcess, why);
        }
    }

    private byte[] onHello(byte[] step) throws ProtocolException {
        ByteBuffer hello = versioned(step);
        remoteFlags = hello.getShort();
        remoteHost = hello.getLong();
        remoteProcess = hello.getLong();
        long called = hello.getLong();
        remoteRail = hello.getInt();
        if (called != gate.process || hello.getInt() != rail || remoteRail < 0 || remoteRail >= MAX_RAILS) {
            throw new ProtocolException("the call is for another process");
        }
        transcript.put(step).putInt(MAGIC).putShort(VERSION).putShort(flags).put(Entropy.bytes(NONCE_BYTES));
        awaited = Awaited.PROOF;
        return Arrays.copyOfRange(transcript.array(), 1 + HELLO_BYTES, transcript.capacity());
    }

    private byte[] onChallenge(byte[] step) throws ProtocolException {
        checkFlags(versioned(step).getShort());
        transcript.put(1 + HELLO_BYTES, step);
        byte[] proof = sign('P');
        awaited = flags == WITH_TLS ? Awaited.SESSION : Awaited.VERDICT;
        return proof;
    }

    private byte[] onProof(byte[] step) throws ProtocolException {
        if (!MessageDigest.isEqual(step, sign('P'))) {
            throw new ProtocolException("the caller has another secret");
        }
        checkFlags(remoteFlags);
        if (flags == WITH_TLS && binding.length == 0) {
            awaited = Awaited.SESSION;
            return NOTHING;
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

    private void checkFlags(short others) throws ProtocolException {
        if (others != 0 && others != WITH_TLS) {
            throw new ProtocolException("the other side asks for what this version of ToCL does not know");
        }
        if (others != flags) {
            throw new Distrust("it has TLS "
                    + (flags == WITH_TLS ? "off, and this process has it on" : "on, and this process has it off")
                    + "; set tocl.tls.certificate, tocl.tls.key and tocl.tls.ca on both, or on neither");
        }
    }

    private static ByteBuffer versioned(byte[] step) throws ProtocolException {
        ByteBuffer fields = ByteBuffer.wrap(step).order(ByteOrder.LITTLE_ENDIAN);
        if (fields.getInt() != MAGIC || fields.getShort() != VERSION) {
            throw new ProtocolException("the other side does not speak version " + VERSION + " of ToCL's protocol");
        }
        return fields;
    }

    private byte[] sign(char purpose) {
        byte[] text = Arrays.copyOf(transcript.put(0, (byte) purpose).array(), transcript.capacity() + binding.length);
        System.arraycopy(binding, 0, text, transcript.capacity(), binding.length);
        return gate.sign(text);
    }
}
