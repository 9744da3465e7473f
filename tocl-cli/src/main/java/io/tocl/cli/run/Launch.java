package io.tocl.cli.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.Commands;
import io.tocl.cli.text.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The launcher's side of a run: it labels what the agents report, and ends all at the first failure. Any thread may call. */
final class Launch {
    private static final Pattern HEAD = Pattern.compile(News.MARK + "([oex])(\\d{1,9}) ");
    private static final int MAX_LINE_BYTES = 2 * News.MAX_CONTENT_BYTES;

    private final List<Process> agents = new ArrayList<>();
    private final CountDownLatch running;
    private final Object printing = new Object();
    private boolean ending;
    private int status;

    Launch(int hosts) {
        running = new CountDownLatch(hosts);
    }

    /** Starts a host's agent by this command. */
    synchronized void start(String host, List<String> command, Job job) {
        try {
            if (!ending) {
                Process agent = new ProcessBuilder(command).start();
                agents.add(agent);
                Thread.ofPlatform().daemon().start(() -> follow(host, agent, job));
                return;
            }
        } catch (IOException e) {
            fail(1, "cannot reach " + host + ": " + e.getMessage());
        }
        running.countDown();
    }

    /** Waits for all processes, and returns the exit code of the first that failed, or 0. */
    int await() throws InterruptedException {
        running.await();
        synchronized (this) {
            return status;
        }
    }

    /** Ends all processes, and waits for that. */
    void stop() {
        dismiss();
        try {
            running.await(3 * Agent.GRACE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow(String host, Process agent, Job job) {
        Set<Integer> open = new HashSet<>(job.ranks());
        try {
            Thread errors = Thread.ofPlatform().daemon().start(() -> relayErrors(host, agent.getErrorStream()));
            Thread.ofPlatform().daemon().start(() -> send(job, agent));
            News.split(agent.getInputStream(), MAX_LINE_BYTES, line -> take(host, line, open));
            errors.join(Agent.GRACE);
            if (!open.isEmpty()) {
                fail(
                        1,
                        "lost " + host + " (exit code " + agent.waitFor()
                                + "); it needs a login without a password, and"
                                + " the JDK and ToCL at the same paths as here");
            }
        } catch (IOException | InterruptedException | NumberFormatException e) {
            fail(1, "lost " + host + ": " + e.getMessage());
        } finally {
            running.countDown();
        }
    }

    private static void send(Job job, Process agent) {
        try {
            job.writeTo(agent.getOutputStream());
        } catch (IOException ended) {
            // Its output ends too, and its errors say why.
        }
    }

    private void take(String host, byte[] line, Set<Integer> open) {
        String text = new String(line, ISO_8859_1);
        Matcher head = HEAD.matcher(text);
        if (!head.find()) {
            print(System.err, host, line, 0);
            return;
        }
        char kind = head.group(1).charAt(0);
        if (kind != News.EXIT) {
            print(kind == News.OUT ? System.out : System.err, head.group(2), line, head.end());
            return;
        }
        open.remove(Integer.valueOf(head.group(2)));
        int code = Integer.parseInt(text.substring(head.end()));
        if (code != 0) {
            fail(code, "rank " + head.group(2) + " on " + host + " ended with exit code " + code);
        }
    }

    private void relayErrors(String host, InputStream errors) {
        try {
            News.split(errors, MAX_LINE_BYTES, line -> print(System.err, host, line, 0));
        } catch (IOException ended) {
            // Its output ends too.
        }
    }

    private void print(PrintStream to, String label, byte[] line, int start) {
        synchronized (printing) {
            to.writeBytes((Table.printable(label) + "| ").getBytes(UTF_8));
            to.write(line, start, line.length - start);
            to.write('\n');
        }
        if (to.checkError()) {
            fail(1, "cannot write the output");
        }
    }

    private synchronized void fail(int code, String message) {
        if (!ending) {
            status = code;
            synchronized (printing) {
                Commands.complain("tocl", message);
            }
            dismiss();
        }
    }

    private synchronized void dismiss() {
        ending = true;
        for (Process agent : agents) {
            // On threads of their own, since a host that hangs may not have taken its job yet.
            Thread.ofPlatform().daemon().start(() -> {
                try {
                    agent.getOutputStream().close();
                } catch (IOException ended) {
                    // It needs no telling.
                }
            });
            agent.onExit()
                    .completeOnTimeout(agent, 2 * Agent.GRACE.toMillis(), TimeUnit.MILLISECONDS)
                    .thenAccept(late -> late.toHandle().destroyForcibly())
                    .isDone();
        }
    }
}
