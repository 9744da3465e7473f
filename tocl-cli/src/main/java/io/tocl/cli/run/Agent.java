package io.tocl.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs one host's processes, reports on them, and ends them when its standard input ends or it is told to stop. */
public final class Agent {
    /** Between SIGTERM and SIGKILL. */
    static final Duration GRACE = Duration.ofSeconds(5);

    private static final int CANNOT_START = 127;
    /** A process may have left children that keep its output open. */
    private static final Duration LAST_OUTPUT = Duration.ofSeconds(2);

    private final List<Process> processes = new ArrayList<>();
    private boolean stopped;
    private volatile long lastNewsNs = System.nanoTime();
    private volatile boolean telling;

    private Agent() {}

    /** Takes its job from standard input. */
    public static void main(String[] arguments) throws InterruptedException {
        Job job = Job.readFrom(System.in);
        Agent agent = new Agent();
        Runtime.getRuntime().addShutdownHook(new Thread(agent::stop));
        Thread.ofPlatform().daemon().start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException launcherIsGone) {
                // The same as the end.
            }
            agent.stop();
        });
        List<Thread> ranks = job.ranks().stream()
                .map(rank -> Thread.ofPlatform().start(() -> agent.run(job, rank)))
                .toList();
        for (Thread rank : ranks) {
            rank.join();
        }
    }

    private void run(Job job, int rank) {
        int status = CANNOT_START;
        try {
            Process process = start(job, rank);
            process.getOutputStream().close();
            List<Thread> relays = List.of(
                    relay(process.getInputStream(), News.OUT, rank), relay(process.getErrorStream(), News.ERROR, rank));
            status = process.waitFor();
            for (Thread relay : relays) {
                while (!relay.join(LAST_OUTPUT)
                        && (telling || System.nanoTime() - lastNewsNs < LAST_OUTPUT.toNanos())) {
                    // The launcher's reader is slow, and there may be more.
                }
            }
        } catch (IOException | InterruptedException e) {
            tell(
                    News.ERROR,
                    rank,
                    String.valueOf(e.getMessage()).replace('\n', ' ').getBytes(UTF_8));
        }
        tell(News.EXIT, rank, Integer.toString(status).getBytes(UTF_8));
    }

    private Process start(Job job, int rank) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(job.command()).directory(new File(job.folder()));
        builder.environment().putAll(job.environment());
        builder.environment().put("TOCL_RANK", Integer.toString(rank));
        synchronized (processes) {
            if (stopped) {
                throw new IOException("not started, since the run has ended");
            }
            processes.add(builder.start());
            return processes.getLast();
        }
    }

    private Thread relay(InputStream in, char kind, int rank) {
        return Thread.ofPlatform().daemon().start(() -> {
            try {
                News.split(in, News.MAX_CONTENT_BYTES, line -> tell(kind, rank, line));
            } catch (IOException ended) {
                // The exit code follows.
            }
        });
    }

    private synchronized void tell(char kind, int rank, byte[] content) {
        telling = true;
        System.out.writeBytes(News.head(kind, rank));
        System.out.writeBytes(content);
        System.out.write('\n');
        System.out.flush();
        lastNewsNs = System.nanoTime();
        telling = false;
    }

    private void stop() {
        List<ProcessHandle> all;
        synchronized (processes) {
            stopped = true;
            all = processes.stream()
                    .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
                    .toList();
        }
        all.forEach(ProcessHandle::destroy);
        CompletableFuture.allOf(all.stream().map(ProcessHandle::onExit).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, GRACE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        all.forEach(ProcessHandle::destroyForcibly);
    }
}
