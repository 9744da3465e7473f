package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Runs lines of bash in a folder, with a cluster directory of its own and this JDK's {@code java} first on the path. */
record Terminal(Path folder) {
    /** The checkout. Tests run in their module's folder. */
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    static final String VERSION = System.getProperty("version");

    static final String CLASS_PATH = System.getProperty("java.class.path");

    /** Requires that every command succeeds, and returns their standard output. */
    String run(String lines) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", "");
        Path err = Files.createTempFile(folder, "err", "");
        ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", lines)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        environment.put("CHECKOUT", ROOT.toString());
        environment.put("TOCL_JDK", System.getProperty("java.home"));
        environment.put("TOCL_DIRECTORY", folder.resolve("directory").toString());
        environment.put("PATH", System.getProperty("java.home") + "/bin:" + environment.get("PATH"));
        Process process = builder.start();
        process.getOutputStream().close();
        try {
            boolean succeeded = process.waitFor(Duration.ofMinutes(9)) && process.exitValue() == 0;
            assertThat(succeeded)
                    .as("%s%n%s%s", lines, Files.readString(out), Files.readString(err))
                    .isTrue();
            return Files.readString(out);
        } finally {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
        }
    }
}
