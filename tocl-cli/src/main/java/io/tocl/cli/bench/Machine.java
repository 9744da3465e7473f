package io.tocl.cli.bench;

import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where figures were measured. */
public record Machine(String system, String architecture, String processor, int processors, String jdk) {
    /** The kind of report that carries the components. */
    static final String REPORT = "machine";

    /** Describes this machine. */
    public static Machine current() {
        return new Machine(
                System.getProperty("os.name") + " " + System.getProperty("os.version"),
                System.getProperty("os.arch"),
                processorModel(),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.vendor") + " " + Runtime.version());
    }

    /** Runs as a child on another machine, and describes that. */
    public static void main(String[] arguments) {
        Machine own = current();
        Worker.run(
                arguments,
                _ -> Report.send(REPORT, own.system, own.architecture, own.processor, own.processors, own.jdk));
    }

    static Machine of(Report report) {
        return new Machine(report.text(0), report.text(1), report.text(2), (int) report.whole(3), report.text(4));
    }

    /** Puts it in a few words. */
    public String describe() {
        return system + " on " + processors + " x " + (processor.isEmpty() ? architecture : processor) + ", " + jdk;
    }

    /** Returns nothing where the system does not tell. */
    private static String processorModel() {
        try {
            return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                    .filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse("");
        } catch (IOException _) {
            return "";
        }
    }
}
