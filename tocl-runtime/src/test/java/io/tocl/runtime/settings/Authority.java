package io.tocl.runtime.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Issues certificates with openssl, as the manual says to. Its own is {@code ca.pem} in its folder. */
public final class Authority {
    /** The options of openssl for the kind of key that is quickest to make. */
    public static final String EC = "-newkey ec -pkeyopt ec_paramgen_curve:P-256";

    private final Path folder;

    /** Makes one in a new folder. */
    public Authority(Path folder) throws IOException, InterruptedException {
        Needs.command("openssl", List.of("openssl", "version"));
        this.folder = Files.createDirectories(folder);
        openssl("req -x509 " + EC + " -nodes -days 2 -subj /CN=" + folder.getFileName()
                + " -keyout ca.key -out ca.pem");
    }

    /** Returns the settings for a new, sound certificate. */
    public Map<String, String> issue(String name) throws IOException, InterruptedException {
        return issue(name, EC, "ca", 1, "extendedKeyUsage=serverAuth,clientAuth");
    }

    /** Returns the settings for a new certificate, {@code name.pem}, which {@code signer.pem} signs. */
    Map<String, String> issue(String name, String key, String signer, int days, String extension)
            throws IOException, InterruptedException {
        Files.writeString(file("extensions"), extension);
        openssl("req " + key + " -nodes -subj /CN=" + name + " -keyout " + name + ".key -out request");
        openssl("x509 -req -in request -CA " + signer + ".pem -CAkey " + signer + ".key -set_serial 1 -days " + days
                + " -extfile extensions -out " + name + ".pem");
        return new HashMap<>(Map.of(
                "tocl.tls.certificate", file(name + ".pem").toString(),
                "tocl.tls.key", file(name + ".key").toString(),
                "tocl.tls.ca", file("ca.pem").toString()));
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    void openssl(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("openssl"));
        command.addAll(List.of(arguments.split(" ")));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
