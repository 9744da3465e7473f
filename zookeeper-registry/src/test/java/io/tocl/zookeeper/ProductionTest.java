package io.tocl.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.tocl.Address;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.Watch;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.apache.curator.test.InstanceSpec;
import org.apache.zookeeper.server.quorum.QuorumPeerMain;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the servers' configuration and the client's options as docs/zookeeper.md gives them, on loopback. */
class ProductionTest {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String PASSWORD = "the password";
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path folder;

    private final List<Process> children = new ArrayList<>();

    /** Runs a server for each configuration file. */
    static final class Servers {
        public static void main(String[] files) {
            Jvm.endWithParent();
            for (String file : files) {
                Thread.ofPlatform().start(() -> QuorumPeerMain.main(new String[] {file}));
            }
        }
    }

    /** Fails unless one process finds another's name. */
    static final class Client {
        public static void main(String[] arguments) throws InterruptedException {
            Jvm.endWithParent();
            // The servers may still be starting.
            try (Tocl first = Awaitility.await()
                            .atMost(PATIENCE)
                            .ignoreExceptions()
                            .until(() -> Tocl.join("test"), _ -> true);
                    Tocl second = Tocl.join("test");
                    Watch watch = second.watch(Query.mailboxes())) {
                Address address = first.enroll("name").address();
                assertThat(watch.poll(PATIENCE).entry().address()).isEqualTo(address);
                assertThat(second.lookup("name", PATIENCE)).isEqualTo(address);
            }
        }
    }

    @AfterEach
    void endAll() throws InterruptedException {
        for (Process child : children) {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void onlyAClientWithACertificateGetsIn() throws Exception {
        KeyStore trusted = makeKeys();
        List<Integer> ports =
                Stream.generate(InstanceSpec::getRandomPort).limit(3).toList();
        children.add(Jvm.start(List.of(), Servers.class, configure(ports)));
        List<String> options =
                new ArrayList<>(example("-Dzookeeper.client.secure").lines().toList());
        options.add(ports.stream()
                .map(port -> LOOPBACK + ':' + port)
                .collect(Collectors.joining(",", "-Dtocl.directory=zk://", "")));
        options.add("-Dtocl.secret.file=" + Files.writeString(folder.resolve("secret"), "the secret of these tests"));
        options.add("-Dtocl.shm.dir=" + folder);
        children.add(Jvm.start(options, Client.class));
        assertThat(children.getLast().waitFor()).isZero();

        try (Socket bare = withoutCertificate(trusted).createSocket(LOOPBACK, ports.getFirst())) {
            bare.setSoTimeout((int) PATIENCE.toMillis());
            assertThatIOException()
                    .isThrownBy(() -> bare.getInputStream().read())
                    .withMessageMatching(".*(certificate|reset|Broken pipe).*");
        }
    }

    /** Returns the servers' configuration files. */
    private String[] configure(List<Integer> clientPorts) throws IOException {
        String common = Pattern.compile("zk.\\.example:2888:3888")
                .matcher(example("dataDir="))
                .replaceAll(_ -> LOOPBACK + ':' + InstanceSpec.getRandomPort() + ':' + InstanceSpec.getRandomPort());
        String[] files = new String[clientPorts.size()];
        for (int i = 0; i < files.length; i++) {
            Path data = Files.createDirectory(folder.resolve("server-" + i));
            Files.writeString(data.resolve("myid"), Integer.toString(i + 1));
            String own = common.replace("/var/lib/zookeeper", data.toString())
                    .replace("Port=2281", "Port=" + clientPorts.get(i) + "\nsecureClientPortAddress=" + LOOPBACK);
            files[i] = Files.writeString(data.resolve("zoo.cfg"), own).toString();
        }
        return files;
    }

    /** Returns the page's example that starts so, with this test's keys. */
    private String example(String start) throws IOException {
        Matcher block = Pattern.compile("```\\w+\n(" + Pattern.quote(start) + "[^`]*)```")
                .matcher(Files.readString(Path.of("../docs/zookeeper.md")));
        assertThat(block.find()).as("an example that starts with " + start).isTrue();
        return block.group(1).replaceAll("/etc/\\w+", Matcher.quoteReplacement(folder.toString()));
    }

    /** Returns the trust store. One certificate stands for the authority, the servers and the client. */
    private KeyStore makeKeys() throws Exception {
        Path keys = folder.resolve("server.p12");
        List<String> command =
                new ArrayList<>(List.of(Jvm.tool("keytool"), "-keystore", keys.toString(), "-storepass", PASSWORD));
        command.addAll(
                List.of(("-genkeypair -alias own -keyalg EC -dname CN=test -ext SAN=ip:" + LOOPBACK).split(" ")));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
        assertThat(keytool.waitFor()).as(output).isZero();
        Files.copy(keys, folder.resolve("client.p12"));
        Files.writeString(folder.resolve("password"), PASSWORD + '\n');

        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry(
                "authority",
                KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray()).getCertificate("own"));
        try (OutputStream out = Files.newOutputStream(folder.resolve("trust.p12"))) {
            trusted.store(out, PASSWORD.toCharArray());
        }
        return trusted;
    }

    private static SSLSocketFactory withoutCertificate(KeyStore trusted) throws GeneralSecurityException {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context.getSocketFactory();
    }
}
