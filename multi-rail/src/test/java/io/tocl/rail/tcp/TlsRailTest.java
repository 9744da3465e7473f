package io.tocl.rail.tcp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsRailTest extends RailConformance {
    private static final String PASSWORD = "changeit";
    private static final String TEXT = "a line that nobody else may read";

    private static Tls member;
    /** Accepts the member's certificate, and has one that the member does not accept. */
    private static Tls outsider;

    /** For the next station. */
    private Tls tls = member;

    @BeforeAll
    static void makeCertificates(@TempDir Path folder) throws Exception {
        KeyStore.PrivateKeyEntry ours = selfSigned(folder, "member");
        KeyStore.PrivateKeyEntry theirs = selfSigned(folder, "outsider");
        member = trusting(ours, ours);
        outsider = trusting(theirs, ours, theirs);
    }

    @Override
    protected Rail open(RailContext context) throws IOException {
        return new TcpRail(context, tls);
    }

    @Override
    protected boolean encrypts() {
        return true;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theWireShowsAFrameOnlyWithoutTls(boolean on) throws IOException {
        tls = on ? member : null;
        Station called = station();
        try (Tap tap = new Tap(called.rail.address())) {
            connectThrough(tap, called);
            sendText();
            until(() -> far.frames.size() == 1);
            assertThat(far.frames.getFirst().head).asString(US_ASCII).isEqualTo(TEXT);
            assertThat(tap.seen().contains(TEXT)).isEqualTo(!on);
        }
    }

    @Test
    void aChangedRecordEndsThePathAndIsNeverReported() throws IOException {
        Station called = station();
        try (Tap tap = new Tap(called.rail.address())) {
            connectThrough(tap, called);
            tap.damaging = true;
            sendText();
            until(() -> far.closes == 1);
            assertThat(far.frames).isEmpty();
            assertThat(called.gate.malformedDropped()).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSecretAloneIsNotEnough(boolean outsiderCalls) throws IOException {
        tls = outsiderCalls ? outsider : member;
        Station caller = station();
        tls = outsiderCalls ? member : outsider;
        Station called = station();
        assertThat(refusal(caller, called))
                .contains(outsiderCalls ? "this process's tocl.tls.certificate" : "not accepted here");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSideWithoutTlsGetsNoPath(boolean callerHasIt) throws IOException {
        tls = callerHasIt ? member : null;
        Station caller = station();
        tls = callerHasIt ? null : member;
        assertThat(refusal(caller, station())).contains(callerHasIt ? "it has TLS off" : "it has TLS on");
    }

    private String refusal(Station caller, Station called) {
        caller.dial(called);
        until(() -> caller.failures.size() == 1 && called.gate.strangersDropped() == 1);
        assertThat(called.callers).isEmpty();
        assertThat(caller.ends).isEmpty();
        return caller.failures.getFirst();
    }

    private void connectThrough(Tap tap, Station called) throws IOException {
        Station caller = station();
        caller.rail.dial(tap.address(), caller.gate.call(0, called.process, 0, caller));
        until(() -> caller.ends.size() + called.ends.size() == 2);
        near = caller.ends.getFirst();
        far = called.ends.getFirst();
    }

    private void sendText() {
        MemorySegment text = MemorySegment.ofArray(TEXT.getBytes(US_ASCII));
        near.path.send(text, 1, text, 1, TEXT.length() - 1);
    }

    private static Tls trusting(KeyStore.PrivateKeyEntry own, KeyStore.PrivateKeyEntry... accepted) throws Exception {
        PrivateKey key = own.getPrivateKey();
        List<X509Certificate> authorities = new ArrayList<>();
        for (KeyStore.PrivateKeyEntry each : accepted) {
            authorities.add((X509Certificate) each.getCertificate());
        }
        return new Tls(key, List.of((X509Certificate) own.getCertificate()), authorities);
    }

    private static KeyStore.PrivateKeyEntry selfSigned(Path folder, String name) throws Exception {
        Path file = folder.resolve(name);
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-genkeypair", "-keyalg", "EC", "-alias", name));
        command.addAll(List.of("-dname", "CN=" + name, "-storepass", PASSWORD));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(keytool.getInputStream().readAllBytes(), US_ASCII);
        assertThat(keytool.waitFor()).as(output).isZero();
        KeyStore store = KeyStore.getInstance("PKCS12");
        try (InputStream bytes = Files.newInputStream(file)) {
            store.load(bytes, PASSWORD.toCharArray());
        }
        return (KeyStore.PrivateKeyEntry) store.getEntry(name, new KeyStore.PasswordProtection(PASSWORD.toCharArray()));
    }
}
