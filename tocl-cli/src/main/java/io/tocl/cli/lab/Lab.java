package io.tocl.cli.lab;

import com.sun.security.auth.module.UnixSystem;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Folders;
import io.tocl.cli.process.Missing;
import io.tocl.cli.process.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Test hosts and their links. They end with all that runs on them: on {@link #close}, or however this JVM ends. Any
 * thread may call any method.
 */
public final class Lab implements AutoCloseable {
    private final Thread hook = new Thread(this::dismantle, "dismantle");
    private final Network network;

    /** The hosts in their order, and then the switch if there is one. */
    private final List<Namespace> namespaces = new ArrayList<>();

    private final Faults faults;
    private @Nullable Path folder;
    private boolean closed;

    private Lab(Network network) {
        this.network = network;
        faults = new Faults(network, namespaces);
    }

    /**
     * Builds one.
     *
     * @throws Failure if this user or machine cannot
     */
    public static Lab open(Network network) throws InterruptedException {
        requireMeans();
        Lab lab = new Lab(network);
        try {
            Runtime.getRuntime().addShutdownHook(lab.hook);
        } catch (IllegalStateException _) {
            throw new InterruptedException("the JVM is shutting down");
        }
        boolean built = false;
        try {
            lab.build();
            built = true;
            return lab;
        } catch (IOException e) {
            throw new Failure("cannot build the lab: " + e, e);
        } finally {
            if (!built) {
                lab.close();
            }
        }
    }

    /** Changes a program so that it runs on a host, with the settings that join it to the others. Returns it. */
    public synchronized ProcessBuilder place(int host, ProcessBuilder program) throws InterruptedException {
        List<String> command = new ArrayList<>(entrance(host));
        command.addAll(program.command());
        Map<String, String> environment = program.command(command).environment();
        environment.put("TOCL_HOST", Network.hostName(host));
        environment.put("TOCL_RAILS", network.rails());
        environment.put("TOCL_DIRECTORY", folder + "/directory");
        environment.put("LAB_HOST", Integer.toString(host));
        environment.put("LAB_HOSTS", Integer.toString(network.hosts()));
        environment.put("PATH", javaTools() + File.pathSeparator + Programs.searchPath());
        return program;
    }

    /** Returns the words that run the command after them on a host. */
    public synchronized List<String> entrance(int host) throws InterruptedException {
        checkOpen();
        return namespaces.get(host - 1).entrance();
    }

    /** Breaks or restores a host's end of a link, and returns once that has taken effect. */
    public synchronized void apply(Action action, int link, int host) throws InterruptedException {
        checkOpen();
        faults.apply(action, link, host);
    }

    /** Ends every process on the hosts, gently if it lets that happen, and removes the lab's files. */
    @Override
    public void close() {
        dismantle();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook will find nothing left to do.
        }
    }

    /** Returns the folder that comes first on the hosts' PATH, so that their {@code java} can run ToCL. */
    static String javaTools() {
        return System.getProperty("java.home") + "/bin";
    }

    private static void requireMeans() {
        if (!System.getProperty("os.name").equals("Linux")) {
            throw new Missing("a lab needs Linux, for its network namespaces");
        }
        if (new UnixSystem().getUid() != 0) {
            throw new Missing("a lab needs root; run the command with sudo, or under 'unshare --map-root-user'");
        }
        List.of("ip", "tc").forEach(tool -> Programs.require(tool, "iproute2"));
        List.of("setsid", "unshare", "nsenter").forEach(tool -> Programs.require(tool, "util-linux"));
        Programs.require("nft", "nftables");
        Programs.require("mount", "mount");
        Programs.require("hostname", "hostname");
    }

    private synchronized void build() throws IOException, InterruptedException {
        checkOpen();
        Path scratch = Files.createTempDirectory("tocl-lab-").toRealPath();
        folder = scratch;
        StringBuilder names = new StringBuilder("127.0.0.1 localhost\n::1 localhost\n");
        for (int host = 1; host <= network.hosts(); host++) {
            names.append(Network.address(1, host) + " " + Network.hostName(host) + "\n");
        }
        Files.writeString(scratch.resolve("hosts"), names);
        for (int host = 1; host <= network.hosts(); host++) {
            add(new Namespace(Network.hostName(host), scratch));
        }
        if (network.hosts() == 2) {
            Wiring.cable(network, namespaces);
        } else {
            add(new Namespace("switch", scratch));
            Wiring.star(network, namespaces.subList(0, network.hosts()), namespaces.getLast());
        }
        faults.load();
        for (Namespace namespace : namespaces) {
            namespace.awaitLinks();
        }
    }

    private void add(Namespace namespace) throws IOException {
        namespaces.add(namespace);
        namespace.awaitReady();
    }

    private void checkOpen() throws InterruptedException {
        if (closed) {
            throw new InterruptedException("the lab was closed");
        }
    }

    private synchronized void dismantle() {
        if (closed) {
            return;
        }
        closed = true;
        namespaces.forEach(Namespace::release);
        namespaces.forEach(Namespace::awaitGone);
        if (folder != null && !Folders.delete(folder)) {
            System.err.println("tocl: cannot remove " + folder);
        }
    }
}
