package io.tocl.zookeeper;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingCluster;
import org.apache.curator.test.TestingZooKeeperServer;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.FourLetterWordMain;
import org.apache.zookeeper.common.X509Exception;
import org.apache.zookeeper.server.ZooKeeperServer;

/** Three real servers in this JVM, on loopback. For the test's own thread. */
public final class Ensemble implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int TICK_MS = 500;
    private static final byte[] SUPERUSER = "super:test".getBytes(US_ASCII);

    private final TestingCluster cluster;
    private final ZooKeeper operator;

    /** Starts them, and waits for the election. Sessions outlast any stall of a busy machine, unless they are ended. */
    public Ensemble() throws Exception {
        this(Duration.ofMinutes(1));
    }

    /** Starts servers whose sessions last this long, whatever a client asks for. */
    Ensemble(Duration session) throws Exception {
        System.setProperty("zookeeper.serverCnxnFactory", Listener.class.getName());
        System.setProperty("zookeeper.4lw.commands.whitelist", "srvr,wchp");
        System.setProperty("zookeeper.admin.enableServer", "false");
        System.setProperty("zookeeper.forceSync", "no");
        byte[] digest = MessageDigest.getInstance("SHA-1").digest(SUPERUSER);
        System.setProperty(
                "zookeeper.DigestAuthenticationProvider.superDigest",
                "super:" + Base64.getEncoder().encodeToString(digest));
        String sessionMs = Long.toString(session.toMillis());
        Map<String, Object> settings =
                Map.of("clientPortAddress", LOOPBACK, "minSessionTimeout", sessionMs, "maxSessionTimeout", sessionMs);
        cluster = new TestingCluster(Stream.generate(() -> new InstanceSpec(
                        null, Ports.free(), Ports.free(), Ports.free(), true, -1, TICK_MS, 0, settings, LOOPBACK))
                .limit(3)
                .toList());
        cluster.start();
        leader();
        operator = new ZooKeeper(cluster.getConnectString(), 20 * TICK_MS, _ -> {});
        operator.addAuthInfo("digest", SUPERUSER);
    }

    /** Returns a value for {@code tocl.directory}. */
    public String place(String root) {
        return "zk://" + cluster.getConnectString() + '/' + root;
    }

    /** Returns the settings of a process whose files lie in {@code folder}. */
    Map<String, String> settings(Path folder, String secret, String host) throws IOException {
        Path secretFile = Files.writeString(folder.resolve("secret"), secret);
        return Map.of(
                "tocl.directory", place("tocl"),
                "tocl.secret.file", secretFile.toString(),
                "tocl.shm.dir", folder.toString(),
                "tocl.host", host);
    }

    /** Returns the {@link #settings} as options of a JVM. */
    List<String> options(Path folder, String secret, String host) throws IOException {
        return settings(folder, secret, host).entrySet().stream()
                .map(setting -> "-D" + setting.getKey() + '=' + setting.getValue())
                .toList();
    }

    /** Returns the paths of the nodes below one. */
    public List<String> nodesBelow(String path) {
        List<String> nodes = new ArrayList<>();
        try {
            Requests.catchUp(operator);
            addNodesBelow(path, nodes);
            return nodes;
        } catch (KeeperException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Has the leader end the session of a process in the cluster "test" now, as it would after its timeout. */
    public void expire(String root, long process) {
        String alive = new Nodes('/' + root, "test").alive(process);
        try {
            Requests.catchUp(operator);
            behind(leader()).closeSession(operator.exists(alive, false).getEphemeralOwner());
        } catch (KeeperException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns a client that may do anything. */
    public ZooKeeper operator() {
        return operator;
    }

    /** Returns how many requests the servers have had from clients, pings included. */
    long requests() {
        return servers().stream()
                .mapToLong(server -> behind(server).serverStats().getPacketsReceived())
                .sum();
    }

    /** Returns the paths that have a watch and start with {@code prefix}. */
    public List<String> watchedBelow(String prefix) throws IOException, X509Exception {
        List<String> paths = new ArrayList<>();
        for (TestingZooKeeperServer server : servers()) {
            FourLetterWordMain.send4LetterWord(
                            LOOPBACK, server.getInstanceSpec().getPort(), "wchp")
                    .lines()
                    .filter(line -> line.startsWith(prefix))
                    .forEach(paths::add);
        }
        return paths;
    }

    /** Waits until there is one. */
    TestingZooKeeperServer leader() {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(
                        () -> cluster.getServers().stream()
                                .filter(Ensemble::leads)
                                .toList(),
                        all -> all.size() == 1)
                .getFirst();
    }

    List<TestingZooKeeperServer> servers() {
        return cluster.getServers();
    }

    @Override
    public void close() throws IOException {
        try {
            operator.close();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        cluster.close();
    }

    private static ZooKeeperServer behind(TestingZooKeeperServer server) {
        return Listener.serverAt(server.getInstanceSpec().getPort());
    }

    private static boolean leads(TestingZooKeeperServer server) {
        try {
            return FourLetterWordMain.send4LetterWord(
                            LOOPBACK, server.getInstanceSpec().getPort(), "srvr")
                    .contains("Mode: leader");
        } catch (IOException | X509Exception.SSLContextException down) {
            return false;
        }
    }

    private void addNodesBelow(String path, List<String> nodes) throws KeeperException, InterruptedException {
        for (String child : Requests.children(operator, path)) {
            nodes.add(path + '/' + child);
            addNodesBelow(path + '/' + child, nodes);
        }
    }
}
