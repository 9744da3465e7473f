package io.tocl.testing;

import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One test's cluster, in folders of its own. Afterwards it ends every thread, child and process that the test started,
 * and fails the test if a close throws or leaves shared memory behind. Only the test's own thread sets things up.
 */
public final class Cluster implements BeforeEachCallback, AfterEachCallback {
    /** The name that every test's cluster has. */
    public static final String NAME = "test";

    private final Map<String, String> overrides = new HashMap<>();
    private final List<Tocl> members = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();
    private final List<Task<?>> tasks = new ArrayList<>();
    private Path home;
    private Path sharedMemory;
    private int processes;
    private boolean undeliveredAllowed;

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        home = Files.createTempDirectory("tocl-test");
        Path memory = Path.of("/dev/shm");
        sharedMemory = Files.createTempDirectory(Files.isWritable(memory) ? memory : home, "test-tocl");
    }

    /** Gives a setting to all processes that start from now on. */
    public void set(String key, String value) {
        overrides.put(key, value);
    }

    /** Lets the closes after the test report undelivered messages. */
    public void allowUndelivered() {
        undeliveredAllowed = true;
    }

    /** Joins a process in this JVM. On {@link Route#SAME_PROCESS}, every call returns the same one. */
    public Tocl join(Route route) {
        if (route != Route.SAME_PROCESS || members.isEmpty()) {
            members.add(Tocl.join(NAME, settings(route)));
        }
        return members.getLast();
    }

    /** Joins {@code count} processes and opens a mailbox in each. */
    public List<Mailbox> mailboxes(Route route, int count) {
        return Stream.generate(() -> join(route).enroll()).limit(count).toList();
    }

    /** Prepares a process in a JVM of its own. */
    public Child child(Route route, Class<? extends Program> program) throws IOException {
        children.add(new Child(program, settings(route), Files.createTempDirectory(home, "child")));
        return children.getLast();
    }

    /** Runs the action on a new platform thread. */
    public Task<Void> run(Task.Action action) {
        return run(Threads.PLATFORM, action);
    }

    /** Runs the action on a new thread. */
    public Task<Void> run(Threads threads, Task.Action action) {
        return call(threads, () -> {
            action.run();
            return null;
        });
    }

    /** Makes the call on a new thread. */
    public <T> Task<T> call(Threads threads, Callable<T> call) {
        Task<T> task = new Task<>(threads, call);
        tasks.add(task);
        return task;
    }

    /** Waits for all threads that the test started, and throws what the first to fail threw. */
    public void awaitThreads() throws Exception {
        until(
                "the threads end",
                () -> tasks.stream().allMatch(Task::isDone) || tasks.stream().anyMatch(Task::hasFailed));
        for (Task<?> task : tasks) {
            if (task.isDone()) {
                task.await();
            }
        }
    }

    /** Returns {@code tocl.directory}. */
    public Path directory() {
        return home.resolve("directory");
    }

    /** Returns {@code tocl.shm.dir}. */
    public Path sharedMemory() {
        return sharedMemory;
    }

    /** Lists the shared-memory files of all processes. */
    public List<Path> sharedFiles() throws IOException {
        return sharedFiles("tocl-");
    }

    /** Lists the shared-memory files of the process that has this address. */
    public List<Path> sharedFiles(Address owner) throws IOException {
        return sharedFiles("tocl-" + Long.toHexString(owner.process()) + ".");
    }

    private List<Path> sharedFiles(String prefix) throws IOException {
        try (Stream<Path> files = Files.list(sharedMemory)) {
            return files.filter(file -> file.getFileName().toString().startsWith(prefix))
                    .sorted()
                    .toList();
        }
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        Thread.interrupted(); // a failed test may have left the flag set
        try {
            tasks.forEach(Task::interrupt);
            children.forEach(Child::kill);
            List<Throwable> failures = members.stream()
                    .map(member -> catchThrowable(member::close))
                    .filter(failure -> failure != null && !(undeliveredAllowed && failure instanceof ToclException))
                    .toList();
            assertThat(failures).as("failures of Tocl.close").isEmpty();
            if (children.isEmpty()) {
                assertThat(sharedFiles())
                        .as("shared memory after all have left")
                        .isEmpty();
            }
        } finally {
            delete(sharedMemory);
            delete(home);
        }
    }

    private Map<String, String> settings(Route route) {
        Map<String, String> settings = route.settings(processes++);
        settings.put("tocl.directory", directory().toString());
        settings.put("tocl.shm.dir", sharedMemory.toString());
        settings.putAll(overrides);
        return settings;
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
