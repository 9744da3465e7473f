package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a process does at the level of the system, as strace sees it. */
class SystemCallTest {
    private static final int COUNT = 40;
    private static final int LARGE_AT = 20;
    private static final Pattern CALL = Pattern.compile("\\d+ +(\\w+)\\((.*)\\) += (-?\\w+).*");

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    /** Sends across several files, and prints a line before and after each send. It uses nothing of JUnit's. */
    public static final class Sender {
        private Sender() {}

        public static void main(String[] arguments) throws Exception {
            Map<String, String> settings = Map.of("tocl.directory", arguments[0], "tocl.shm.dir", arguments[1]);
            DurableOptions options = DurableOptions.defaults().withQuota(2 << 20);
            try (Tocl tocl = Tocl.join("traced", settings);
                    DurableSender out = DurableSender.open(tocl, "crawler", Path.of(arguments[2]), options)) {
                for (int i = 0; i < COUNT; i++) {
                    byte[] data = new byte[i == LARGE_AT ? (1 << 20) + 1 : 20_000];
                    System.out.println("before");
                    if (i % 2 == 0) {
                        out.send("indexer", i, data);
                    } else {
                        out.sendAsync("indexer", i, data).join();
                    }
                    System.out.println("after");
                }
            }
            System.out.println("analytics disabled: " + System.getProperty("chronicle.analytics.disable"));
        }
    }

    /** Tries to open the outbox in its argument. */
    public static final class Opener implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) {
            try {
                DurableSender.open(tocl, "crawler", Path.of(arguments.getFirst()))
                        .close();
            } catch (ToclException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void eachSendFollowsTheSyncOfItsOwnFileAndNothingReportsHome() throws Exception {
        List<String> calls = trace();
        List<List<String>> syncsOfSends = new ArrayList<>();
        List<String> syncs = new ArrayList<>();
        for (String call : calls) {
            if (call.startsWith("write") && call.contains("\"before\\n\"")) {
                syncs = new ArrayList<>();
            } else if (call.startsWith("write") && call.contains("\"after\\n\"")) {
                syncsOfSends.add(List.copyOf(syncs));
            } else if (call.matches("f(data)?sync .* = 0")) {
                syncs.add(call.replaceAll(".*/(.*)>.*", "$1"));
            }
        }
        assertThat(syncsOfSends).hasSize(COUNT);
        Path queue = OutboxFolder.queueFor(folder.resolve("outbox"), "indexer");
        List<Manifest.Listing> segments = new ManifestFiles(queue).read().segments();
        List<Path> files = Mail.files(queue, ".cq4");
        assertThat(files).hasSizeGreaterThan(2);
        int message = 0;
        for (int file = 0; file < files.size(); file++) {
            String name = Disk.nameOf(files.get(file));
            assertThat(syncsOfSends.get(message)).containsSubsequence(Disk.nameOf(queue), "manifest.1", name);
            for (int left = segments.get(file).count(); left > 0; left--) {
                assertThat(syncsOfSends.get(message++))
                        .as("the syncs of send %d", message)
                        .contains(name);
            }
        }
        assertThat(message).isEqualTo(COUNT);
        assertThat(String.join(" ", syncsOfSends.get(LARGE_AT))).matches(".*\\.draft .*to-\\w+ .*\\.cq4.*");

        assertThat(Files.readString(folder.resolve("output"))).contains("analytics disabled: true");
        assertThat(calls).noneMatch(call -> call.matches("(connect|send\\w+) .*AF_INET.*"));
        assertThat(System.getProperty("java.class.path")).doesNotContain("chronicle-analytics");
    }

    @Test
    void aSecondProcessOnTheFolderIsRefusedEvenAfterThisOneHasTriedTwice() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        try (DurableSender _ = DurableSender.open(tocl, "crawler", folder)) {
            assertRefused(() -> DurableSender.open(tocl, "crawler", folder), "in use");
            Child second = cluster.child(Route.SAME_HOST, Opener.class)
                    .withFlags(Mail.FLAGS)
                    .start(folder);
            second.awaitSuccess();
            assertThat(second.output().getLast()).contains(folder.toString(), "in use by another process");
        }
    }

    @Test
    void missingFlagsAreSpelledOut() throws Exception {
        Child child = cluster.child(Route.SAME_HOST, Opener.class).start(folder);
        child.awaitSuccess();
        assertThat(child.output().getLast()).endsWith(String.join(" ", Mail.FLAGS));
    }

    /** Returns the calls in the order of their ends, each as its name, its arguments, "=" and its result. */
    private List<String> trace() throws Exception {
        // In a network of its own, so that even a report that is attempted goes nowhere.
        List<String> command = new ArrayList<>(List.of(
                "unshare",
                "--net",
                "--map-root-user",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "sh",
                "strace",
                "-fy",
                "--seccomp-bpf"));
        command.addAll(List.of("-e", "trace=fsync,fdatasync,write,connect,sendto,sendmsg,sendmmsg"));
        command.addAll(List.of("-o", folder.resolve("trace").toString()));
        Needs.command(
                "unshare, iproute2 and strace",
                Stream.concat(command.stream(), Stream.of("true")).toList());
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*(junit|jqwik|surefire)[^/]*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(Mail.FLAGS));
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", classPath, Sender.class.getName()));
        command.addAll(
                List.of(cluster.directory().toString(), cluster.sharedMemory().toString()));
        command.add(folder.resolve("outbox").toString());
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
        try {
            assertThat(process.waitFor())
                    .as(Files.readString(folder.resolve("output")))
                    .isZero();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        Map<String, String> unfinished = new HashMap<>();
        List<String> calls = new ArrayList<>();
        for (String line : Files.readAllLines(folder.resolve("trace"))) {
            String thread = line.substring(0, line.indexOf(' '));
            if (line.endsWith(" <unfinished ...>")) {
                unfinished.put(thread, line.replace(" <unfinished ...>", ""));
                continue;
            }
            int resumed = line.indexOf("resumed>");
            Matcher call = CALL.matcher(
                    resumed < 0 ? line : unfinished.remove(thread) + line.substring(resumed + "resumed>".length()));
            if (call.matches()) {
                calls.add(call.group(1) + " " + call.group(2) + " = " + call.group(3));
            }
        }
        return calls;
    }
}
