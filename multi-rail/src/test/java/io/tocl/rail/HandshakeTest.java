package io.tocl.rail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class HandshakeTest {
    @Property(seed = "1", tries = 100)
    void theSignatureIsHmacSha256(@ForAll @Size(min = 1, max = 200) byte[] secret, @ForAll byte[] text)
            throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret, "HmacSHA256"));
        assertThat(new Gate(1, 2, () -> secret, (host, process) -> null).sign(text))
                .isEqualTo(mac.doFinal(text));
    }

    @Property
    void theStepsHaveTheBytesOfVersion1(@ForAll boolean tls, @ForAll boolean welcome) throws Exception {
        Station caller = station(1);
        Station called = station(2);
        called.welcoming = welcome;
        Handshake call = caller.gate.call(3, 2, 0, caller);
        Handshake answer = called.context.answer();
        if (tls) {
            call.demandTls();
            answer.demandTls();
        }
        String start = "546f434c 0100" + (tls ? "0100" : "0000");
        byte[] hello = call.opening();
        assertThat(hello)
                .hasSize(56)
                .startsWith(Hex.bytes(start + "0700000000000000 0100000000000000 0200000000000000 03000000 00000000"));
        byte[] challenge = answer.accept(hello);
        assertThat(challenge).hasSize(24).startsWith(Hex.bytes(start));
        byte[] proof = call.accept(challenge);
        assertThat(proof).isEqualTo(signature('P', hello, challenge));
        byte[] session = Hex.bytes(tls ? "5e5510" : "");
        if (tls) {
            answer.accept(proof);
            answer.bind(session);
            proof = call.bind(session);
            assertThat(proof).isEqualTo(signature('P', hello, challenge, session));
        }
        assertThat(answer.accept(proof)).isEqualTo(signature(welcome ? 'W' : 'U', hello, challenge, session));
        assertThat(answer.sharedKey()).isEqualTo(signature('K', hello, challenge, session));
    }

    @Example
    void bothSidesEndWithOneKeyThatIsNewEachTime() throws ProtocolException {
        Handshake[] first = converse(-1, 0);
        Handshake[] second = converse(-1, 0);
        assertThat(first[0].sharedKey()).isEqualTo(first[1].sharedKey()).isNotEqualTo(second[0].sharedKey());
        assertThat(first[0].expectedBytes() + first[1].expectedBytes()).isZero();
    }

    @Property(seed = "2", tries = 500)
    void aChangedBitInAnyStepFailsIt(@ForAll @IntRange(max = 3) int step, @ForAll @IntRange(max = 999) int bit) {
        assertThatThrownBy(() -> converse(step, bit)).isInstanceOf(ProtocolException.class);
    }

    @Example
    void aRecordedCallCannotBePlayedAgain() throws ProtocolException {
        Station caller = station(1);
        Station called = station(2);
        Handshake call = caller.gate.call(0, 2, 0, caller);
        byte[] proof = call.accept(called.context.answer().accept(call.opening()));
        Handshake replay = called.context.answer();
        replay.accept(call.opening());
        assertThatThrownBy(() -> replay.accept(proof)).isInstanceOf(ProtocolException.class);
        assertThatThrownBy(() -> call.accept(proof)).isInstanceOf(ProtocolException.class);
        assertThat(called.callers).isEmpty();
    }

    @Example
    void aProofFromOneTlsSessionIsWorthlessInAnother() throws ProtocolException {
        Handshake[] sides = beginWithTls(true, true);
        assertThat(sides[0].accept(sides[1].accept(sides[0].accept(sides[1].opening()))))
                .isEmpty();
        assertThat(sides).allMatch(Handshake::needsSession);
        assertThat(sides[0].bind(new byte[] {1})).isEmpty();
        byte[] relayed = sides[1].bind(new byte[] {2});
        assertThatThrownBy(() -> sides[0].accept(relayed)).isInstanceOf(ProtocolException.class);
    }

    @Property
    void tlsCannotBeTalkedAwayOnTheWire(@ForAll boolean callerWants) throws ProtocolException {
        int flagsAt = 6;
        Handshake[] sides = beginWithTls(!callerWants, callerWants);
        byte[] hello = sides[1].opening();
        hello[flagsAt] ^= 1;
        byte[] challenge = sides[0].accept(hello);
        challenge[flagsAt] ^= 1;
        byte[] proof = sides[1].accept(challenge);
        assertThatThrownBy(() -> sides[0].accept(proof)).isInstanceOf(ProtocolException.class);
    }

    private static byte[] signature(char letter, byte[]... parts) throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("secret".getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
        mac.update((byte) letter);
        for (byte[] part : parts) {
            mac.update(part);
        }
        return mac.doFinal();
    }

    private static Handshake[] beginWithTls(boolean called, boolean calling) {
        Station caller = station(1);
        Handshake[] sides = {station(2).context.answer(), caller.gate.call(0, 2, 0, caller)};
        if (called) {
            sides[0].demandTls();
        }
        if (calling) {
            sides[1].demandTls();
        }
        return sides;
    }

    private static Handshake[] converse(int changedStep, int bit) throws ProtocolException {
        Station caller = station(1);
        Handshake[] sides = {station(2).context.answer(), caller.gate.call(0, 2, 0, caller)};
        byte[] bytes = sides[1].opening();
        for (int step = 0; step < 4; step++) {
            if (step == changedStep) {
                bytes[bit / 8 % bytes.length] ^= (byte) (1 << bit % 8);
            }
            bytes = sides[step % 2].accept(bytes);
        }
        return sides;
    }

    private static Station station(long process) {
        return new Station(process, "secret", InetAddress.getLoopbackAddress(), null, false);
    }
}
