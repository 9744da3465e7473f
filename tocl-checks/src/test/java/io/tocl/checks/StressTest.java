package io.tocl.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the classes named {@code *Stress} under jcstress: briefly, or at length in the profile {@code stress}. */
class StressTest {
    private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";
    private static final List<String> SHORT = List.of(
            "-f",
            "1",
            "-fsm",
            "1",
            "-iters",
            "1",
            "-time",
            "700",
            "-sc",
            "false",
            "-af",
            "NONE",
            "-jvmArgs",
            NATIVE_ACCESS);
    private static final List<String> LONG = List.of("-m", "quick", "-jvmArgsPrepend", NATIVE_ACCESS);

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void noForbiddenOutcomeIsSeen(@TempDir Path folder) throws Exception {
        Assumptions.assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "races need two cores");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main"));
        command.addAll("long".equals(System.getProperty("stress.form")) ? LONG : SHORT);
        Path output = folder.resolve("output");
        Process run = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int exit = run.waitFor();
            String report = Files.readString(output);
            assertThat(exit).as(report).isZero();
            // It ends well even if it has found no test, or could not start one.
            assertThat(report)
                    .containsPattern("Results: ([1-9]\\d*) planned; \\1 passed, 0 failed, 0 soft errs, 0 hard");
        } finally {
            run.descendants().forEach(ProcessHandle::destroyForcibly);
            run.destroyForcibly();
        }
    }
}
