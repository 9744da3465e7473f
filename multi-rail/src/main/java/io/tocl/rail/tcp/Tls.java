package io.tocl.rail.tcp;

import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/**
 * What this process shows and whom it trusts in mutual TLS 1.3. Names in certificates are not compared with anything: the
 * handshake inside the session shows which process is at its end. Any thread may call.
 */
public final class Tls {
    private static final String PROTOCOL = "TLSv1.3";
    /** Goes first, since it is the quickest where the processor knows AES. */
    private static final String PREFERRED_SUITE = "TLS_AES_128_GCM_SHA256";

    /** The two sides of a handshake speak in turn less often than this, even if each says one record at a time. */
    private static final int MAX_TURNS = 64;

    private final SSLContext context;
    private final Instant expiry;
    // On the heap, where the JDK's ciphers work without a further copy.
    private final Buffers buffers = new Buffers(TlsDuct.BUFFER_BYTES, false);

    /**
     * Makes one, and tries it in a handshake with itself. That finds all that a peer with the same authorities would object
     * to, and keeps the loading of several hundred classes away from the polling thread.
     *
     * @param chain the key's certificate, and then any that lead to an authority
     * @throws GeneralSecurityException if that handshake fails
     */
    public Tls(PrivateKey key, List<X509Certificate> chain, List<X509Certificate> authorities)
            throws GeneralSecurityException {
        expiry = Collections.min(
                chain.stream().map(each -> each.getNotAfter().toInstant()).toList());
        try {
            KeyStore anchors = KeyStore.getInstance("PKCS12");
            anchors.load(null, null);
            for (X509Certificate authority : authorities) {
                anchors.setCertificateEntry(Integer.toString(anchors.size()), authority);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(anchors);
            context = SSLContext.getInstance(PROTOCOL);
            context.init(new KeyManager[] {new OneKey(key, chain)}, trust.getTrustManagers(), null);
            // No session is ever resumed, so none need be kept. A size of 0 would mean no limit.
            context.getServerSessionContext().setSessionCacheSize(1);
            context.getClientSessionContext().setSessionCacheSize(1);
            rehearse();
        } catch (IOException e) {
            throw new GeneralSecurityException(e);
        }
    }

    /** Returns the innermost message of a failure, which is the one that says what is wrong, on one line. */
    public static String reason(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return OneLine.escape(
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
    }

    /** Returns when the first certificate of the chain runs out. */
    Instant expiry() {
        return expiry;
    }

    /** Takes over a connection that is about to start its TLS handshake. */
    TlsDuct cover(SocketChannel channel, boolean dialled) {
        return new TlsDuct(engine(dialled), channel, buffers);
    }

    private SSLEngine engine(boolean dialled) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(dialled);
        SSLParameters parameters = engine.getSSLParameters();
        List<String> suites = new ArrayList<>(List.of(parameters.getCipherSuites()));
        if (suites.remove(PREFERRED_SUITE)) {
            suites.addFirst(PREFERRED_SUITE);
        }
        parameters.setCipherSuites(suites.toArray(String[]::new));
        parameters.setProtocols(new String[] {PROTOCOL});
        parameters.setNeedClientAuth(true);
        engine.setSSLParameters(parameters);
        return engine;
    }

    private void rehearse() throws SSLException {
        SSLEngine caller = engine(true);
        SSLEngine called = engine(false);
        ByteBuffer forth = ByteBuffer.allocate(TlsDuct.BUFFER_BYTES);
        ByteBuffer back = ByteBuffer.allocate(TlsDuct.BUFFER_BYTES);
        ByteBuffer text = ByteBuffer.allocate(TlsDuct.BUFFER_BYTES);
        caller.beginHandshake();
        called.beginHandshake();
        for (int turn = 0; turn < MAX_TURNS; turn++) {
            boolean callerDone = takeTurn(caller, back, forth, text);
            if (takeTurn(called, forth, back, text) && callerDone) {
                return;
            }
        }
        throw new SSLException("the handshake does not end");
    }

    /** Returns whether that side's handshake is complete. */
    private static boolean takeTurn(SSLEngine engine, ByteBuffer in, ByteBuffer out, ByteBuffer text)
            throws SSLException {
        engine.unwrap(in.flip(), text.clear());
        in.compact();
        for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
            task.run();
        }
        engine.wrap(text.limit(0), out);
        return engine.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING;
    }
}
