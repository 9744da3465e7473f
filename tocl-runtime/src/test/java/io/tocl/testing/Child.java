package io.tocl.testing;

import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A real JVM that runs a {@link Program}. Only the test's own thread uses it. */
public final class Child {
    private final Class<? extends Program> program;
    private final Map<String, String> settings;
    private final Path folder;
    private final List<String> wrapper = new ArrayList<>();
    private final List<String> flags = new ArrayList<>(List.of(
            "--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    private Process process;

    Child(Class<? extends Program> program, Map<String, String> settings, Path folder) {
        this.program = program;
        this.settings = settings;
        this.folder = folder;
    }

    /** Has this command start the JVM. */
    public Child under(List<String> command) {
        wrapper.addAll(command);
        return this;
    }

    /** Adds flags for the JVM. */
    public Child withFlags(String... more) {
        flags.addAll(List.of(more));
        return this;
    }

    /** Leaves nothing on the JVM's command line but the main class and its arguments. */
    public Child withoutFlags() {
        flags.clear();
        return this;
    }

    /** Starts the JVM, and does not wait for it. */
    public Child start(Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(List.of(Program.class.getName(), program.getName()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        environment.put("CLASSPATH", System.getProperty("java.class.path"));
        settings.forEach((key, value) -> environment.put(key.replace('.', '_').toUpperCase(Locale.ROOT), value));
        process = builder.start();
        return this;
    }

    /** Returns the system's id of the process. */
    public long pid() {
        return process.pid();
    }

    /** Waits for a line on standard output. */
    public void awaitLine(String line) throws IOException {
        until("the child prints " + line, () -> !process.isAlive() || output().contains(line));
        assertThat(output())
                .as("the output of a child whose errors are %s", errors())
                .contains(line);
    }

    /** Waits for the JVM to end by itself, and asserts that it ends well. */
    public void awaitSuccess() throws IOException, InterruptedException {
        boolean ended = process.waitFor(PATIENCE.multipliedBy(2));
        String report = String.join("\n", output()) + "\n" + String.join("\n", errors());
        assertThat(ended).as("the child has ended: %s", report).isTrue();
        assertThat(process.exitValue()).as("the child's exit code: %s", report).isZero();
    }

    /** Returns the lines on standard output so far. */
    public List<String> output() throws IOException {
        return Files.readAllLines(folder.resolve("out"));
    }

    /** Returns the lines on standard error so far. */
    public List<String> errors() throws IOException {
        return Files.readAllLines(folder.resolve("err"));
    }

    /** Stops the process with SIGSTOP, and waits until the system shows it as stopped. */
    public void freeze() throws InterruptedException {
        signal("STOP");
        Path status = Path.of("/proc", Long.toString(pid()), "status");
        until(
                "the child stops",
                () -> !Files.exists(status) || Files.readString(status).contains("(stopped)"));
    }

    /** Lets a frozen process go on. */
    public void thaw() throws InterruptedException {
        signal("CONT");
    }

    /** Sends SIGKILL, and waits until the process is gone. */
    public void kill() {
        if (process != null && process.isAlive()) {
            if (!wrapper.isEmpty()) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
            }
            process.toHandle().destroyForcibly();
            until("the child is gone", () -> !process.isAlive());
        }
    }

    private void signal(String name) throws InterruptedException {
        assertThat(Needs.succeeds(List.of("sh", "-c", "kill -" + name + " " + pid())))
                .as("SIG%s was sent", name)
                .isTrue();
    }
}
