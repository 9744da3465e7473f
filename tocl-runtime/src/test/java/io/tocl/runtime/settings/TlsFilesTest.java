package io.tocl.runtime.settings;

import static io.tocl.runtime.settings.Authority.EC;
import static io.tocl.runtime.settings.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.ToclException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Certificates and keys as openssl and editors write them, and secrets that were put in the wrong place. */
class TlsFilesTest {
    private static final String CERTIFICATE = "tocl.tls.certificate";
    private static final String KEY = "tocl.tls.key";
    private static final String CA = "tocl.tls.ca";
    private static final String ANY_USE = "basicConstraints=CA:FALSE";

    private static Authority authority;
    private static Map<String, String> sound;

    @TempDir
    Path folder;

    private Map<String, String> given = new HashMap<>(sound);

    @BeforeAll
    static void issue(@TempDir Path shared) throws Exception {
        authority = new Authority(shared.resolve("ours"));
        sound = authority.issue("sound");
    }

    @ParameterizedTest
    @CsvSource({
        EC + ", ec",
        "-newkey ec -pkeyopt ec_paramgen_curve:P-521, ec",
        "-newkey rsa:2048, rsa -traditional",
        "-newkey ed25519, pkey"
    })
    void keysOfEveryKindAndFormAreRead(String kind, String conversion) throws Exception {
        given = authority.issue("kind", kind, "ca", 1, ANY_USE);
        assertThat(load().tls()).isNotNull();
        authority.openssl(conversion + " -in kind.key -out converted.key");
        given.put(KEY, authority.file("converted.key").toString());
        assertThat(load().tls()).isNotNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void oneFileMayHoldAllHoweverItWasSaved(String encoding) throws IOException {
        String all = "\ufeff" + text(CERTIFICATE) + "\nThe key:\n" + text(KEY);
        byte[] bytes = all.replace("\n", " \r\n\t").getBytes(Charset.forName(encoding));
        given.put(CERTIFICATE, save("all.pem", bytes));
        given.put(KEY, given.get(CERTIFICATE));
        assertThat(load().tls()).isNotNull();
    }

    @Test
    void anIntermediateAuthorityHasToComeWithTheCertificate() throws Exception {
        authority.issue("middle", EC, "ca", 1, "basicConstraints=CA:TRUE");
        given = authority.issue("leaf", EC, "middle", 1, ANY_USE);
        assertRefused(this::load, CERTIFICATE, "CN=middle", "intermediate");
        given.put(CERTIFICATE, save("chain.pem", text(CERTIFICATE) + Files.readString(authority.file("middle.pem"))));
        assertThat(load().tls()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({"-1, " + ANY_USE + ", expired", "1, extendedKeyUsage=serverAuth, clientAuth"})
    void aCertificateThatPeersWouldRefuseIsRefusedAtOnce(int days, String extension, String words) throws Exception {
        given = authority.issue("flawed", EC, "ca", days, extension);
        assertRefused(this::load, CERTIFICATE, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        tocl.tls.key         | genpkey -algorithm ed25519                        | not the key of
        tocl.tls.key         | pkey -in ca.key                                   | not the key of
        tocl.tls.key         | pkey -in sound.key -aes128 -passout pass:word     | passphrase
        tocl.tls.key         | ec -in sound.key -aes128 -passout pass:word       | passphrase
        tocl.tls.key         | pkey -in sound.key -pubout                        | no private key
        tocl.tls.certificate | x509 -in sound.pem -outform der                   | convert DER
        tocl.tls.certificate | pkey -in sound.key                                | no certificate
        tocl.tls.ca          | req -x509 -key sound.key -subj /CN=ours           | no valid authority
        tocl.tls.ca          | req -x509 -key sound.key -subj /CN=theirs         | no valid authority
        """)
    void theWrongFileIsRefused(String key, String making, String words) throws Exception {
        authority.openssl(making + " -out wrong");
        given.put(key, save("wrong", Files.readAllBytes(authority.file("wrong"))));
        assertRefused(this::load, key, words);
    }

    @Test
    void aDamagedKeyIsNotShown() throws IOException {
        String key = text(KEY);
        String line = key.lines().toList().get(1);
        for (String damaged : new String[] {key.replace("-----END", ""), key.replace(line, line + "?")}) {
            given.put(KEY, save("damaged.key", damaged));
            assertRefused(this::load, KEY, "line 1");
            assertHidden(line);
        }
    }

    @ParameterizedTest
    @CsvSource({KEY + ", rw-r--r--, read", CA + ", rw-rw-rw-, change"})
    void aFileThatIsOpenToAllIsRefused(String key, String mode, String words) throws IOException {
        given.put(key, save("open.pem", text(key)));
        Files.setPosixFilePermissions(Path.of(given.get(key)), PosixFilePermissions.fromString(mode));
        assertRefused(this::load, key, "every user may " + words);
    }

    @ParameterizedTest
    @ValueSource(strings = {CERTIFICATE, KEY, CA})
    void twoOfTheThreeSettingsDoNotLeaveTlsOff(String missing) {
        given.remove(missing);
        assertRefused(this::load, "TLS needs " + missing);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "aeron"})
    void aRailThatCannotEncryptIsRefused(String kind) {
        given.put("tocl.rails", "tcp:127.0.0.1," + kind + ":127.0.0.1");
        assertRefused(this::load, "tocl.rails", kind + " cannot encrypt");
    }

    @Test
    void aKeyInPlaceOfAPathIsNotShown() throws IOException {
        String key = text(KEY);
        String line = key.lines().toList().get(1);
        given.put(KEY, key);
        assertHidden(line);
        given = new HashMap<>(Map.of("tocl.config", sound.get(KEY)));
        assertHidden(line);
        given.put("tocl.config", save("settings", "tocl.tls.key = " + key));
        assertHidden(line);
    }

    @ParameterizedTest
    @ValueSource(strings = {"9f86d081884c7d659a2feaa0c55ad015", "n4bQgYhMfWWa/L+qoMVa0BU=", "n4bQ-gYhMfWWa_LqoMVa0BU"})
    void aSecretInTheWrongPlaceIsNotShown(String secret) throws IOException {
        String start = secret.substring(0, 12);
        for (Map<String, String> wrong : List.of(
                Map.of("tocl.secret.file", secret),
                Map.of("tocl.secret", secret),
                Map.of("tocl.config", save("secret", secret)),
                Map.of("tocl.config", save("spaced", "tocl.secret.file " + secret)),
                Map.of("tocl.directory", "zk://me:" + secret + "@127.0.0.1/tocl"))) {
            given = wrong;
            assertHidden(start);
        }
    }

    private void assertHidden(String secret) {
        assertThatThrownBy(this::load)
                .isInstanceOf(ToclException.class)
                .hasNoCause()
                .hasMessageNotContaining(secret);
    }

    private String text(String key) throws IOException {
        return Files.readString(Path.of(given.get(key)));
    }

    private String save(String name, String text) throws IOException {
        return save(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private String save(String name, byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve(name), bytes);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"))
                .toString();
    }

    private Settings load() {
        return Settings.of(new Origins(given, new Properties(), Map.of(), folder.resolve("none")));
    }
}
