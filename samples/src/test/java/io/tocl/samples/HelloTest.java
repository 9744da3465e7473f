package io.tocl.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HelloTest {
    @Test
    void runsFromItsSourceFile(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process hello = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-Dtocl.directory=" + folder.resolve("directory"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "src/main/java/io/tocl/samples/Hello.java")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(hello.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(output).hasContent("Hello, Bob");
            assertThat(hello.exitValue()).isZero();
        } finally {
            hello.destroyForcibly();
        }
    }
}
