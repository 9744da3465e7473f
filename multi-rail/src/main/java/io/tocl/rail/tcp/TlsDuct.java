package io.tocl.rail.tcp;

import io.tocl.os.Quietly;
import io.tocl.rail.Distrust;
import io.tocl.rail.tcp.Buffers.Buffer;
import io.tocl.spi.SpinLock;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A socket under TLS. It holds a buffer only while there are bytes in it. The engine never sees a user's memory, since
 * it would take a closed arena for the end of the connection. See {@link Duct} for who may call.
 */
final class TlsDuct implements Duct {
    /** Holds a batch, and behind it room for what the engine has to say by itself while the socket is full. */
    static final int BUFFER_BYTES = 96 * 1024;

    /** Four records share a system call. The other side decrypts those while this one encrypts the next. */
    private static final int BATCH_BYTES = 64 * 1024;

    /** The label of RFC 9266. */
    private static final String BINDING_LABEL = "EXPORTER-Channel-Binding";

    private static final int BINDING_BYTES = 32;

    /** Guards the engine and {@link #outgoing}. The engine's own lock would park a thread that holds a link's. */
    private final SpinLock lock = new SpinLock();

    private final SSLEngine engine;
    private final SocketChannel channel;
    private final Buffers buffers;
    private final ByteBuffer nothing = ByteBuffer.allocate(0);

    // In each of these, the bytes lie between the position and the limit.
    private @Nullable Buffer outgoing;
    private @Nullable Buffer incoming;
    private @Nullable Buffer decrypted;

    /** Whether {@link #incoming} has no whole record. */
    private boolean starved = true;
    /** Kept back until the bytes before it have been read. */
    private @Nullable IOException failure;

    private boolean established;

    TlsDuct(SSLEngine engine, SocketChannel channel, Buffers buffers) {
        this.engine = engine;
        this.channel = channel;
        this.buffers = buffers;
    }

    /**
     * Goes on with the TLS handshake. If that is not complete, call again when the socket is readable, or writable while
     * records wait to leave.
     *
     * @return null, or at last the bytes that only the two ends of this session know
     */
    byte @Nullable [] negotiate() throws IOException {
        try {
            if (engine.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING) {
                engine.beginHandshake();
            }
            while (true) {
                serveEngine();
                flush();
                if (engine.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING) {
                    ExtendedSSLSession session = (ExtendedSSLSession) engine.getSession();
                    // The JDK skips this for a certificate that is its own authority.
                    ((X509Certificate) session.getPeerCertificates()[0]).checkValidity();
                    return session.exportKeyingMaterialData(BINDING_LABEL, new byte[0], BINDING_BYTES);
                }
                if (starved && !receive()) {
                    return null;
                }
                decrypt();
            }
        } catch (SSLException | CertificateException e) {
            throw explain(e);
        }
    }

    /** Notes that the other side has accepted this one. From now on a failure is no matter of certificates. */
    void establish() {
        established = true;
    }

    /** Takes a step of the handshake, even if the socket is full. */
    void enqueue(ByteBuffer step) throws IOException {
        encrypt(step);
        flush();
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        int start = into.position();
        try {
            while (into.hasRemaining() && failure == null) {
                if (decrypted != null) {
                    copy(decrypted.bytes(), into);
                    decrypted = keepUnlessEmpty(decrypted);
                } else if (!starved) {
                    decrypt();
                } else if (into.position() > start || !receive()) {
                    break;
                }
            }
        } catch (SSLException e) {
            failure = explain(e);
        } catch (IOException e) {
            failure = e;
        } catch (IllegalStateException arenaClosed) {
            if (into.position() == start) {
                throw arenaClosed;
            }
        }
        if (failure == null || into.position() > start) {
            return into.position() - start;
        }
        if (failure instanceof EOFException) {
            return -1;
        }
        throw failure;
    }

    @Override
    public boolean holdsInput() {
        return decrypted != null || !starved || failure != null;
    }

    @Override
    public boolean write(ByteBuffer bytes) throws IOException {
        boolean clear;
        do {
            lock.lock();
            try {
                clear = flush();
                if (clear && bytes.hasRemaining()) {
                    encrypt(bytes);
                    clear = flush();
                }
            } finally {
                lock.unlock();
            }
        } while (clear && bytes.hasRemaining());
        return clear;
    }

    @Override
    public long writeInPlace(ByteBuffer[] pieces) {
        return 0;
    }

    /** It sends no {@code close_notify}: a path may end anywhere, and the protocol above knows what has arrived. */
    @Override
    public void close() {
        lock.lock();
        try {
            outgoing = discard(outgoing);
        } finally {
            lock.unlock();
        }
        incoming = discard(incoming);
        decrypted = discard(decrypted);
        starved = true;
        Quietly.close(channel);
    }

    /** Reads from the socket, and returns whether there was anything. */
    private boolean receive() throws IOException {
        Buffer buffer = takeUnless(incoming);
        ByteBuffer bytes = buffer.bytes().compact();
        try {
            int count = channel.read(bytes);
            if (count < 0) {
                throw new EOFException(Greeting.HUNG_UP);
            }
            starved = count == 0;
            return count > 0;
        } finally {
            bytes.flip();
            incoming = keepUnlessEmpty(buffer);
        }
    }

    /** Takes one record of {@link #incoming}, if that is whole. */
    private void decrypt() throws IOException {
        Buffer from = takeUnless(incoming);
        Buffer to = takeUnless(decrypted);
        to.bytes().compact();
        lock.lock();
        try {
            SSLEngineResult result = engine.unwrap(from.bytes(), to.bytes());
            starved = result.getStatus() == Status.BUFFER_UNDERFLOW
                    || !from.bytes().hasRemaining();
            if (result.getStatus() == Status.CLOSED) {
                throw new EOFException(Greeting.HUNG_UP);
            } else if (result.getStatus() == Status.BUFFER_OVERFLOW) {
                throw new SSLException("a record is too long");
            } else if (result.getHandshakeStatus() != HandshakeStatus.NOT_HANDSHAKING) {
                serveEngine(); // once established, a change of keys; the answer leaves with the next frame
            }
        } finally {
            lock.unlock();
            to.bytes().flip();
            incoming = keepUnlessEmpty(from);
            decrypted = keepUnlessEmpty(to);
        }
    }

    /** Does what the engine asks for, except to read. Its tasks are some milliseconds of arithmetic, once. */
    private void serveEngine() throws SSLException {
        for (HandshakeStatus status = engine.getHandshakeStatus(); ; status = engine.getHandshakeStatus()) {
            if (status == HandshakeStatus.NEED_TASK) {
                engine.getDelegatedTask().run();
            } else if (status == HandshakeStatus.NEED_WRAP) {
                encrypt(nothing);
            } else {
                return;
            }
        }
    }

    /** Adds a batch of records to {@link #outgoing}, or with no bytes what the engine has to say. */
    private void encrypt(ByteBuffer bytes) throws SSLException {
        Buffer buffer = takeUnless(outgoing);
        ByteBuffer to = buffer.bytes().compact();
        try {
            do {
                Status status = engine.wrap(bytes, to).getStatus();
                if (status != Status.OK) {
                    throw new SSLException(status == Status.CLOSED ? "the session is over" : "nothing is being read");
                }
            } while (bytes.hasRemaining() && to.position() < BATCH_BYTES);
        } finally {
            to.flip();
            outgoing = keepUnlessEmpty(buffer);
        }
    }

    /** Returns whether all records have left. */
    private boolean flush() throws IOException {
        if (outgoing != null) {
            channel.write(outgoing.bytes());
            outgoing = keepUnlessEmpty(outgoing);
        }
        return outgoing == null;
    }

    private ProtocolException explain(Exception e) {
        String reason = Tls.reason(e);
        if (established) {
            return new ProtocolException("a TLS record that is damaged or forged (" + reason + ")");
        }
        sendAlert();
        return e instanceof CertificateException || e.getCause() instanceof CertificateException
                ? new Distrust("its certificate is not accepted here (" + reason
                        + "); check its tocl.tls.certificate, and this process's tocl.tls.ca")
                : new Distrust("TLS with it fails (" + reason
                        + "); check this process's tocl.tls.certificate, and that one's tocl.tls.ca");
    }

    /** Lets the other side name the cause too. */
    private void sendAlert() {
        try {
            try {
                engine.closeOutbound();
                serveEngine();
            } finally {
                flush();
            }
        } catch (IOException over) {
            // The engine says so after its last record.
        }
    }

    private Buffer takeUnless(@Nullable Buffer held) {
        if (held != null) {
            return held;
        }
        Buffer fresh = buffers.take();
        fresh.bytes().limit(0);
        return fresh;
    }

    private static void copy(ByteBuffer from, ByteBuffer to) {
        int bytes = Math.min(from.remaining(), to.remaining());
        to.put(to.position(), from, from.position(), bytes).position(to.position() + bytes);
        from.position(from.position() + bytes);
    }

    private static @Nullable Buffer keepUnlessEmpty(Buffer buffer) {
        return buffer.bytes().hasRemaining() ? buffer : discard(buffer);
    }

    private static @Nullable Buffer discard(@Nullable Buffer buffer) {
        if (buffer != null) {
            buffer.release();
        }
        return null;
    }
}
