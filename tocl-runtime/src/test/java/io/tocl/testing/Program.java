package io.tocl.testing;

import io.tocl.Tocl;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** What a {@link Child} runs. An implementation is public and has a constructor without parameters. */
public interface Program {
    /** The line that a child prints just before it joins. */
    String STARTING = "starting";

    /** Runs as a member of the cluster. Nothing closes {@code tocl} unless the program does. */
    void run(Tocl tocl, List<String> arguments) throws Exception;

    /** Runs the program that the first argument names. Its settings are in the environment. */
    static void main(String[] arguments) throws Exception {
        Thread.ofPlatform().daemon().start(Program::haltWhenOrphaned);
        Program program = Class.forName(arguments[0])
                .asSubclass(Program.class)
                .getConstructor()
                .newInstance();
        System.out.println(STARTING);
        program.run(Tocl.join(Cluster.NAME), List.of(arguments).subList(1, arguments.length));
    }

    /** Prints a line for the test, and then waits to be killed. */
    static void sayAndStay(String line) throws InterruptedException {
        System.out.println(line);
        new CountDownLatch(1).await();
    }

    /** The test's JVM holds the other end of standard input for as long as it lives. */
    private static void haltWhenOrphaned() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
