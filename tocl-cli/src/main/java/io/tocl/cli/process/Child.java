package io.tocl.cli.process;

import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A process of a {@link Crew}, as its parent sees it. One thread takes its reports. */
public final class Child {
    /** Queued when there is nothing more to wait for: this process has ended, or another has failed. */
    private static final Report END = new Report("end", List.of());

    /** How long a child that lost its peer lets that peer's own failure go first. */
    private static final Duration DEFERENCE = Duration.ofSeconds(1);

    private static final int KILLED_STATUS = 128 + 9;
    private static final int ABORTED_STATUS = 128 + 6;

    private final Crew crew;
    private final String name;
    private final Process process;
    private final boolean keepsText;
    private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
    private final Thread reader;
    private volatile @Nullable Failure failure;
    private volatile boolean dismissed;

    /** A process that still runs has not reported in time. */
    public static final class Silent extends Failure {
        private static final long serialVersionUID = 1;

        Silent(String message) {
            super(message);
        }
    }

    Child(Crew crew, String name, Process process, boolean keepsText) {
        this.crew = crew;
        this.name = name;
        this.process = process;
        this.keepsText = keepsText;
        reader = Thread.ofPlatform().name(name).daemon().start(this::read);
    }

    /**
     * Waits for the next report.
     *
     * @throws Failure if none comes in time, this process ends, or any process of the crew fails
     */
    public Report next(Duration patience) throws InterruptedException {
        Report report = reports.poll(TimeUnit.NANOSECONDS.convert(patience), TimeUnit.NANOSECONDS);
        if (report == null) {
            throw new Silent(name + " has reported nothing for " + patience.toSeconds() + " s");
        }
        if (report.equals(END)) {
            reports.add(END);
            crew.check();
            throw new Failure(name + " ended before its work was done");
        }
        return report;
    }

    /** Like {@link #next}, for a report that must be of this kind. */
    public Report expect(String kind, Duration patience) throws InterruptedException {
        Report report = next(patience);
        if (!report.kind().equals(kind)) {
            throw new Failure(name + " reported '" + report.kind() + "' in place of '" + kind + "'");
        }
        return report;
    }

    /** Returns a program's next line that is wanted. Some log their errors among their results; those are shown. */
    public String skipTo(Predicate<String> wanted, Duration patience) throws InterruptedException {
        while (true) {
            String line = next(patience).text(0).strip();
            if (wanted.test(line)) {
                return line;
            }
            if (line.contains("ERROR")) {
                System.err.println(line);
            }
        }
    }

    /** Waits for the process to end by itself, and throws if it failed. */
    public void finish(Duration patience) throws InterruptedException {
        if (!reader.join(patience)) {
            throw new Failure(name + " did not end within " + patience.toSeconds() + " s");
        }
        Failure own = failure;
        if (own != null) {
            throw own;
        }
    }

    /** Lets the process go on from {@link Worker#awaitTurn}. */
    public void giveTurn() {
        try {
            process.getOutputStream().write('\n');
            process.getOutputStream().flush();
        } catch (IOException _) {
            // It has ended, and the wait for its next report will say why.
        }
    }

    /** Ends the process at once, as {@code kill -9} does. That does not count as a failure. */
    public void kill() {
        dismissed = true;
        process.toHandle().destroyForcibly();
    }

    /** Asks the process to end. Unlike {@link Process#destroy}, this leaves its standard input open. */
    void dismiss() {
        dismissed = true;
        process.toHandle().destroy();
    }

    /** Waits for a dismissed process to end, and kills it if it will not. Tells whether it got to clean up. */
    boolean reap() {
        process.onExit()
                .completeOnTimeout(process, Worker.GRACE.plusSeconds(2).toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            kill();
        }
        int status = process.onExit().join().exitValue();
        return status != KILLED_STATUS && status != ABORTED_STATUS;
    }

    void stopWaiting() {
        reports.add(END);
    }

    private void read() {
        try (BufferedReader lines = process.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                take(Report.parse(line));
            }
            int status = process.waitFor();
            if (status != 0) {
                fail(new Failure(name + " ended with status " + status));
            }
        } catch (IOException | InterruptedException | IllegalArgumentException e) {
            fail(new Failure("cannot read from " + name + ": " + Failure.describe(e), e));
        } finally {
            stopWaiting();
        }
    }

    private void take(Report report) throws InterruptedException {
        if (report.kind().equals(Report.LOST) || report.kind().equals(Report.FAILED)) {
            if (report.kind().equals(Report.LOST)) {
                Thread.sleep(DEFERENCE);
            }
            fail(new Failure(report.text(0), new Failure("in " + name + ": " + report.text(1))));
        } else if (report.kind().equals(Report.TEXT) && !keepsText) {
            System.err.println(report.text(0));
        } else {
            reports.add(report);
        }
    }

    private void fail(Failure cause) {
        if (!dismissed && failure == null) {
            failure = cause;
            crew.fail(cause);
        }
    }
}
