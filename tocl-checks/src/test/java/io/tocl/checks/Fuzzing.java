package io.tocl.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the classes named {@code *Fuzz} of all modules under Jazzer, which the profile {@code fuzz} brings. */
class Fuzzing {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    static List<Path> targets() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT)) {
            return files.map(ROOT::relativize)
                    .filter(file -> file.toString().matches("[^/]+/src/test/java/.*Fuzz\\.java"))
                    .filter(file -> file.toString().contains(System.getProperty("fuzz.only", "")))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("targets")
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void nothingIsFound(Path source) throws Exception {
        String name = source.toString().replaceAll(".*/java/|\\.java$", "").replace('/', '.');
        Path folder = Path.of("target", "fuzz", name).toAbsolutePath();
        Files.createDirectories(folder.resolve("corpus"));
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:+EnableDynamicAgentLoading",
                        "-cp",
                        ROOT.resolve(source.getName(0)).resolve("target/test-classes")
                                + File.pathSeparator
                                + System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + name,
                        "--instrumentation_includes=io.tocl.**",
                        "-max_total_time=" + System.getProperty("fuzz.seconds", "60"),
                        "-timeout=20",
                        "-seed=1",
                        "corpus")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(jazzer.waitFor()).as("see %s", folder.resolve("log")).isZero();
        } finally {
            jazzer.destroyForcibly();
        }
    }
}
