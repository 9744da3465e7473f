package io.tocl.cli.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Missing;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The namespaces of one host or of the switch, held by a process that runs {@code keeper.sh}. */
final class Namespace {
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(10);

    private final String name;
    private final Process keeper;

    /** Starts the keeper in a session of its own, so that a signal to the lab's process group leaves it to clean up. */
    Namespace(String name, Path folder) throws IOException {
        this.name = name;
        List<String> command = new ArrayList<>(List.of("setsid", "unshare", "--net", "--uts", "--mount"));
        command.addAll(List.of("bash", "-c", script(), "keeper", name, folder.toString()));
        keeper = new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    /** Waits until commands can run here. */
    void awaitReady() throws IOException {
        String complaint = "its keeper ended";
        try (BufferedReader lines = keeper.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.equals("ready")) {
                    return;
                }
                complaint = line.isBlank() || line.startsWith(" ") ? complaint : line;
            }
        }
        throw new Missing(
                "cannot make " + name + ", for which root needs CAP_SYS_ADMIN and CAP_NET_ADMIN: " + complaint);
    }

    /** Returns the process id by which {@code ip} knows it. */
    long id() {
        return keeper.pid();
    }

    /** Returns the words that run the command after them here, in the same process and working folder. */
    List<String> entrance() {
        return List.of("nsenter", "--target", Long.toString(id()), "--net", "--uts", "--mount", "--wd", "--");
    }

    /** Runs a tool here that reads its orders from standard input, and returns its output. */
    String run(String orders, String... tool) throws InterruptedException {
        List<String> command = new ArrayList<>(entrance());
        command.addAll(List.of(tool));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            try (OutputStream input = process.getOutputStream()) {
                input.write(orders.getBytes(UTF_8));
            } catch (IOException _) {
                // It has ended early, and its output says why.
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new Failure(tool[0] + " failed on " + name + ": "
                        + output.lines().findFirst().orElse("status " + process.exitValue()));
            }
            return output;
        } catch (IOException e) {
            throw new Failure("cannot run " + tool[0] + " on " + name + ": " + e.getMessage(), e);
        }
    }

    /** Waits until the kernel has marked every link as running, which it does a little after both ends are up. */
    void awaitLinks() throws InterruptedException {
        long endNs = System.nanoTime() + LINK_PATIENCE.toNanos();
        while (run("", "ip", "-brief", "link", "show").contains("DOWN")) {
            if (System.nanoTime() - endNs > 0) {
                throw new Failure("a link of " + name + " is still down after " + LINK_PATIENCE.toSeconds() + " s");
            }
            Thread.sleep(10);
        }
    }

    /** Tells the keeper to end all that runs here. */
    void release() {
        try {
            keeper.getOutputStream().close();
        } catch (IOException _) {
            // The keeper has ended already.
        }
    }

    /** Waits for the keeper of a released namespace, which takes a bounded time. */
    void awaitGone() {
        keeper.onExit().join();
    }

    private static String script() throws IOException {
        try (InputStream text = Objects.requireNonNull(Namespace.class.getResourceAsStream("keeper.sh"))) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }
}
