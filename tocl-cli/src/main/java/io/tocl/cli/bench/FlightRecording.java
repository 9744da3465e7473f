package io.tocl.cli.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Gets a process's sends from its JVM's flight recorder. */
final class FlightRecording {
    private static final String EVENT = "io.tocl.Send";

    /** What the recorder keeps of a busy process: the last ten million sends or so. */
    private static final String MOST_KEPT = "256M";

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private FlightRecording() {}

    /** Records a running JVM through {@code jcmd}. The recording ends by itself, even if this process is killed. */
    static Profile take(long pid, Duration time) throws InterruptedException {
        requireJvm(pid);
        String name = "name=tocl-" + ProcessHandle.current().pid() + "-" + System.nanoTime();
        try (Crew crew = new Crew()) {
            Path file = crew.folder().resolve("sends.jfr");
            String duration = "duration=" + time.plus(PATIENCE).toSeconds() + "s";
            String filename = "filename=\"" + file + "\"";
            jcmd(
                    pid,
                    "Started recording",
                    "JFR.start",
                    name,
                    "settings=none",
                    "+" + EVENT + "#enabled=true",
                    "maxsize=" + MOST_KEPT,
                    duration,
                    filename);
            Thread.sleep(time);
            jcmd(pid, "Stopped recording", "JFR.stop", name);
            return read(file, "process " + pid + " sent nothing with ToCL in that time");
        }
    }

    /** Sums up a file that the recorder wrote. */
    static Profile read(Path file) {
        return read(file, file + " holds no sends; record with -XX:StartFlightRecording:+" + EVENT + "#enabled=true");
    }

    private static Profile read(Path file, String whyEmpty) {
        Profile.Tally tally = new Profile.Tally();
        Map<Long, String> locals = new HashMap<>();
        Map<Long, String> remotes = new HashMap<>();
        Instant first = Instant.MAX;
        Instant last = Instant.MIN;
        try (RecordingFile events = new RecordingFile(file)) {
            while (events.hasMoreEvents()) {
                RecordedEvent event = events.readEvent();
                if (event.getEventType().getName().equals(EVENT)) {
                    String to = event.getBoolean("ownProcess")
                            ? "self"
                            : event.getBoolean("ownHost")
                                    ? name("local", locals, event)
                                    : name("remote", remotes, event);
                    tally.add(to, event.getLong("bytes"), 1);
                    Instant at = event.getStartTime();
                    first = at.isBefore(first) ? at : first;
                    last = at.isAfter(last) ? at : last;
                }
            }
        } catch (IOException | RuntimeException | InternalError e) {
            // The JDK's parser throws any of these at a damaged file.
            throw new Failure("cannot read " + file + " as a flight recording: " + e.getMessage(), e);
        }
        if (tally.sends().isEmpty()) {
            throw new Failure(whyEmpty);
        }
        return new Profile(Profile.VERSION, Duration.between(first, last).toNanos() / 1e9, tally.sends());
    }

    private static String name(String kind, Map<Long, String> known, RecordedEvent event) {
        return known.computeIfAbsent(event.getLong("process"), _ -> kind + "-" + (known.size() + 1));
    }

    /** {@code jcmd} calls a JVM with SIGQUIT, which would end most other programs. */
    private static void requireJvm(long pid) {
        if (pid == 0 || ProcessHandle.of(pid).isEmpty()) {
            throw new Misuse("there is no process " + pid + "; 'tocl ps' lists those of ToCL");
        }
        if (!Files.isDirectory(Path.of("/proc/self"))) {
            return; // elsewhere, jcmd itself looks first
        }
        try (Stream<String> mappings = Files.lines(Path.of("/proc/" + pid + "/maps"), ISO_8859_1)) {
            if (mappings.noneMatch(line -> line.contains("/libjvm.so"))) {
                throw new Misuse("process " + pid + " is no JVM; 'tocl ps' lists those of ToCL");
            }
        } catch (IOException | UncheckedIOException e) {
            throw new Failure("cannot look at process " + pid + "; run this as its user", e);
        }
    }

    /** The tool ends with 0 even if the JVM refuses, so its words tell. */
    private static void jcmd(long pid, String success, String... words) throws InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(), Long.toString(pid)));
        command.addAll(List.of(words));
        try {
            Process jcmd = new ProcessBuilder(command).redirectErrorStream(true).start();
            if (!jcmd.waitFor(PATIENCE)) {
                jcmd.destroyForcibly();
                throw new Failure("process " + pid + " has not answered jcmd for " + PATIENCE.toSeconds() + " s");
            }
            String answer = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
            if (!answer.contains(success)) {
                throw new Failure("cannot record process " + pid + ": "
                        + answer.lines()
                                .filter(line -> !line.equals(pid + ":"))
                                .findFirst()
                                .orElse("no answer"));
            }
        } catch (IOException e) {
            throw new Failure("cannot run the JDK's jcmd: " + e.getMessage(), e);
        }
    }
}
