package io.tocl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.process.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Options for JVMs that spend most of their short life starting: no optimizing compiler, and an archive of classes. */
final class QuickStart {
    private static final String BRIEF = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xlog:disable";

    private static Path archive;

    private QuickStart() {}

    static synchronized String options() {
        if (archive == null) {
            try {
                archive = train();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return BRIEF + " '-XX:SharedArchiveFile=" + archive + "'";
    }

    /** Keeps the classes of a command that joins a cluster and prints JSON. */
    private static Path train() throws IOException {
        Path folder = Files.createTempDirectory("tocl-classes");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Folders.delete(folder)));
        Path file = folder.resolve("classes.jsa");
        Path output = folder.resolve("output");
        ProcessBuilder builder = new ProcessBuilder(Shell.ROOT.resolve("tocl").toString(), "ps", "--json")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment()
                .putAll(Map.of(
                        "TOCL_JDK", System.getProperty("java.home"),
                        "TOCL_DIRECTORY", folder.resolve("directory").toString(),
                        "TOCL_JAVA_OPTS", BRIEF + " '-XX:ArchiveClassesAtExit=" + file + "'"));
        int status = builder.start().onExit().join().exitValue();
        assertThat(status).as(Files.readString(output)).isZero();
        return file;
    }
}
