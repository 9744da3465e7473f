package io.tocl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the {@code tocl} script as a user would, with its temporary files and shared memory in a folder of the test. */
public final class Shell {
    /** The checkout. Tests run in their module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private final Path folder;
    private final Path temporary;
    private final Path sharedMemory;
    private final Map<String, String> environment = new HashMap<>();
    private List<String> prefix = List.of();

    /** How a command ended. */
    public record Result(int status, String out, String err) {
        /** Requires success, and returns the output. */
        public String success() {
            assertThat(status).as(err).isZero();
            return out;
        }

        /** Requires success, and parses the output. */
        public JsonNode json() {
            return JsonMapper.shared().readTree(success());
        }

        /** Requires this status, no output and one line of error, and returns that line. */
        public String complaint(int expected) {
            assertThat(status).as(err).isEqualTo(expected);
            assertThat(out).isEmpty();
            List<String> lines = err.lines()
                    .filter(line -> !line.startsWith("tocl: building ") && !line.matches("\\[\\d+/\\d+] .*"))
                    .toList();
            assertThat(lines).singleElement().asString().startsWith("tocl: ");
            return lines.getFirst();
        }
    }

    /** Makes one that works in {@code folder}. */
    public Shell(Path folder) throws IOException {
        this.folder = folder;
        temporary = Files.createDirectory(folder.resolve("temporary files"));
        sharedMemory = folder.resolve("shm");
        environment.put("TOCL_JDK", System.getProperty("java.home"));
        withJvmOptions(QuickStart.options());
        environment.put("TOCL_SHM_DIR", sharedMemory.toString());
    }

    /** Sets an environment variable for later commands. */
    public Shell with(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Replaces the options for the JVMs of later commands. */
    public Shell withJvmOptions(String options) {
        return with("TOCL_JAVA_OPTS", options + " '-Djava.io.tmpdir=" + temporary + "'");
    }

    /** Puts a program in front of later commands. */
    public Shell under(String... program) {
        prefix = List.of(program);
        return this;
    }

    /** Tells whether this user may make the namespaces of a lab. */
    public static boolean canBuildLabs() throws IOException, InterruptedException {
        ProcessBuilder probe = new ProcessBuilder("sh", "-c", "unshare --net --uts --mount true 2>/dev/null");
        return probe.start().waitFor() == 0;
    }

    /** Runs the script to its end. */
    public Result tocl(String... arguments) throws IOException, InterruptedException {
        return finish(start(arguments));
    }

    /**
     * Runs lines of shell on host 1 of a lab, whose host 2 takes logins by the ssh configuration in the file {@code
     * config}. They get the script as {@code $1}, and then these arguments.
     */
    public Result withSshToHost2(String lines, String... arguments) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("lab.sh"), """
                set -e
                if [ $LAB_HOST = 2 ]; then
                  mount -t tmpfs none /run && mkdir /run/sshd
                  ssh-keygen -q -N '' -t ed25519 -f key
                  /usr/sbin/sshd -D -f /dev/null -h "$PWD/key" -o PidFile=none -o StrictModes=no \\
                    -o ListenAddress=10.77.1.2 -o "AuthorizedKeysFile=$PWD/key.pub" -o SetEnv=TOCL_HOST=host2 &
                  until [ -e ended ]; do sleep 0.1; done
                  exit
                fi
                trap 'touch ended' EXIT
                until ssh-keyscan host2 >known 2>/dev/null && [ -s known ]; do sleep 0.1; done
                printf 'IdentityFile %s/key\\nUserKnownHostsFile %s/known\\n' "$PWD" "$PWD" >config
                """ + lines);
        return tocl(Stream.concat(
                        Stream.of("lab", "sh", "lab.sh", ROOT.resolve("tocl").toString()), Stream.of(arguments))
                .toArray(String[]::new));
    }

    /** Starts the script, for {@link #finish}. */
    public Process start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(prefix);
        command.add(ROOT.resolve("tocl").toString());
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().putAll(environment);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        return builder.start();
    }

    /** Waits for the script to end. */
    public Result finish(Process process) throws IOException, InterruptedException {
        return finish(process, Duration.ofSeconds(110));
    }

    /** Waits for a script that is meant to take long. */
    public Result finish(Process process, Duration patience) throws IOException, InterruptedException {
        try {
            assertThat(process.waitFor(patience)).as(errors()).isTrue();
        } finally {
            process.destroy();
        }
        return new Result(process.exitValue(), Files.readString(folder.resolve("out")), errors());
    }

    /** Returns what the last command has written to standard error so far. */
    public String errors() throws IOException {
        return Files.readString(folder.resolve("err"));
    }

    /** Requires that no process of these commands runs, and that no file of theirs is left. */
    public void assertNothingLeft() throws IOException {
        assertThat(ProcessHandle.allProcesses().flatMap(process -> process.info().commandLine().stream()))
                .noneMatch(line -> line.contains(temporary.toString()));
        assertThat(temporary).isEmptyDirectory();
        if (Files.exists(sharedMemory)) {
            try (Stream<Path> files = Files.walk(sharedMemory)) {
                assertThat(files.filter(file -> !Files.isDirectory(file))).isEmpty();
            }
        }
    }
}
