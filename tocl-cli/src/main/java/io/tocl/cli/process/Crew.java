package io.tocl.cli.process;

import io.tocl.ToclException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Child processes and a scratch folder that end together: on {@link #close}, or when this JVM is told to end. The
 * first failure of any child ends every wait for a report. Any thread may call any method.
 */
public final class Crew implements AutoCloseable {
    private final Thread hook = new Thread(this::disband, "disband");
    private final List<Child> children = new CopyOnWriteArrayList<>();
    private final Map<Child, Orders> members = new LinkedHashMap<>();
    private final AtomicReference<@Nullable Failure> failure = new AtomicReference<>();
    private @Nullable Path folder;
    private volatile boolean closed;

    /** Where a process runs. */
    @FunctionalInterface
    public interface Place {
        /** Returns the program, changed so that it runs there. */
        ProcessBuilder put(ProcessBuilder program) throws InterruptedException;
    }

    /** Makes one with no processes yet. */
    public Crew() throws InterruptedException {
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException _) {
            throw new InterruptedException("the JVM is shutting down");
        }
    }

    /** Returns the scratch folder, which only this user can read. */
    public synchronized Path folder() throws InterruptedException {
        checkOpen();
        if (folder == null) {
            try {
                folder = Files.createTempDirectory("tocl-").toAbsolutePath();
            } catch (IOException e) {
                throw new Failure(
                        "cannot make a folder in " + System.getProperty("java.io.tmpdir") + "; set java.io.tmpdir", e);
            }
        }
        return folder;
    }

    /** Starts a {@link Worker} that may {@linkplain Orders#join join} the crew's cluster with these settings. */
    public synchronized Child startMember(
            String name, Class<?> main, Map<String, String> parameters, Map<String, String> settings)
            throws InterruptedException {
        return startMember(name, main, parameters, settings, program -> program);
    }

    /** Like the other, in a place of the caller's choice. */
    public synchronized Child startMember(
            String name, Class<?> main, Map<String, String> parameters, Map<String, String> settings, Place place)
            throws InterruptedException {
        Orders orders = new Orders(folder(), parameters, settings);
        Child child = start(name, place.put(java(List.of(), main, orders)), false);
        members.put(child, orders);
        return child;
    }

    /** Starts a {@link Worker} that does not use ToCL, with further JVM options. */
    public Child startJava(String name, List<String> options, Class<?> main, Map<String, String> parameters)
            throws InterruptedException {
        return start(name, java(options, main, new Orders(folder(), parameters, Map.of())), false);
    }

    /** Starts any program. Lines of its output that are no reports arrive as {@link Report#TEXT}. */
    public Child startProgram(String name, ProcessBuilder program) throws InterruptedException {
        return start(name, program, true);
    }

    /** Ends the processes, gently if they let it, and removes their files. */
    @Override
    public void close() {
        disband();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook will find nothing left to do.
        }
    }

    void fail(Failure cause) {
        failure.compareAndSet(null, cause);
        children.forEach(Child::stopWaiting);
    }

    /** Throws if the crew was disbanded or a child has failed. */
    void check() throws InterruptedException {
        checkOpen();
        Failure first = failure.get();
        if (first != null) {
            throw first;
        }
    }

    private void checkOpen() throws InterruptedException {
        if (closed) {
            throw new InterruptedException("the processes were stopped");
        }
    }

    private synchronized Child start(String name, ProcessBuilder program, boolean keepsText)
            throws InterruptedException {
        check();
        try {
            Child child = new Child(
                    this, name, program.redirectError(Redirect.INHERIT).start(), keepsText);
            children.add(child);
            check(); // a failure since the first check has not reached this child
            return child;
        } catch (IOException e) {
            throw new Failure("cannot start " + name + ": " + e.getMessage(), e);
        }
    }

    /** A child JVM gets this one's options and class path. */
    private static ProcessBuilder java(List<String> options, Class<?> main, Orders orders) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-XX:+PerfDisableSharedMem"); // or a killed JVM leaves its statistics file behind
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(orders.toArguments());
        return new ProcessBuilder(command);
    }

    private synchronized void disband() {
        if (closed) {
            return;
        }
        closed = true;
        children.forEach(Child::dismiss);
        List<Child> killed = children.stream().filter(child -> !child.reap()).toList();
        members.forEach((child, orders) -> {
            if (killed.contains(child)) {
                sweepAfter(orders);
            }
        });
        if (folder != null && !Folders.delete(folder)) {
            System.err.println("tocl: cannot remove " + folder);
        }
    }

    /** A killed process leaves its shared memory until the next one joins in its place. */
    private static void sweepAfter(Orders orders) {
        Map<String, String> settings = new HashMap<>(orders.settings());
        settings.put("tocl.rails", "tcp:127.0.0.1"); // its own may be on links that this process does not have
        try {
            new Orders(orders.folder(), Map.of(), settings).join().close();
        } catch (ToclException e) {
            System.err.println("tocl: cannot clean up after a killed process: " + e.getMessage());
        }
    }
}
