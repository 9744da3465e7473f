package io.tocl.samples.search;

import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;

/** The command, running in this JVM. Its shards are real processes. */
final class Run implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(100);

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final FutureTask<Integer> exitCode;
    private final Thread thread;

    Run(Path directory, String... arguments) {
        Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err));
        Map<String, String> settings = Map.of("tocl.directory", directory.toString());
        exitCode = new FutureTask<>(() -> SearchCommand.execute(settings, terminal, arguments));
        thread = Thread.ofPlatform().start(exitCode);
    }

    int exitCode() throws InterruptedException, ExecutionException {
        return exitCode.get();
    }

    String out() {
        return out.toString();
    }

    String err() {
        return err.toString();
    }

    /** Waits until it serves, and returns the URL to which a query is appended. */
    String url() {
        await().atMost(PATIENCE).failFast(err(), exitCode::isDone).until(() -> out().endsWith("QUERY\n"));
        return out().replace("QUERY\n", "");
    }

    /** Returns the latest process of a shard. */
    ProcessHandle shard(int shard) {
        String pid = Pattern.compile("shard " + shard + " is ready: process (\\d+)")
                .matcher(err())
                .results()
                .toList()
                .getLast()
                .group(1);
        return ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
    }

    @Override
    public void close() {
        thread.interrupt();
        await().atMost(PATIENCE).until(exitCode::isDone);
    }
}
