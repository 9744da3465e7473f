package io.tocl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void openShell() throws IOException {
        shell = new Shell(folder);
    }

    @Test
    void classpathHoldsTheLibraryAndNothingOfTheCommand() throws Exception {
        String out = shell.tocl("classpath").success();

        assertThat(out).hasLineCount(1).contains("tocl-runtime").doesNotContain("tocl-cli", "picocli", "junit");
        List<URL> jars = new ArrayList<>();
        for (String entry : out.strip().split(":", -1)) {
            assertThat(Path.of(entry)).isAbsolute().isRegularFile();
            jars.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader library = new URLClassLoader(jars.toArray(URL[]::new), null)) {
            assertThat(library.loadClass("io.tocl.Tocl")).isInterface();
        }
    }

    @Test
    void secondUseDoesNotBuild() throws Exception {
        String help = shell.tocl("--help").success();

        assertThat(help).contains("demo", "bench", "classpath");
        assertThat(shell.tocl("--help")).isEqualTo(new Shell.Result(0, help, ""));
    }

    @Test
    void olderJdkIsNamedWithTheRemedy() throws Exception {
        Path jdk = folder.resolve("jdk-17");
        Files.createFile(
                Files.createDirectories(jdk.resolve("bin")).resolve("javac"),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"17.0.15\"\n");
        shell.with("TOCL_JDK", jdk.toString());

        assertThat(shell.tocl("demo").complaint(1)).contains("JDK 25", "JDK 17", "TOCL_JDK");
        assertThat(shell.tocl("classpath").complaint(1)).contains("JDK 25");
    }

    @Test
    void unmatchedQuoteInJavaOptionsIsMisuse() throws Exception {
        assertThat(shell.with("TOCL_JAVA_OPTS", "-Da='b").tocl("demo").complaint(2))
                .contains("TOCL_JAVA_OPTS");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dmeo                                      | dmeo
            bench pingpnog                            | pingpong
            classpath extra                           | extra
            demo no-such-file                         | no such file: no-such-file
            demo .                                    | not a regular file
            bench pingpong --size 8kb                 | 64KiB
            bench pingpong --path sctp                | --path
            bench pingpong --rounds 0                 | 1 or more
            bench pingpong --memory heap --size 2GiB  | --memory native
            bench death --path process                | two processes
            """)
    void misuseIsOneLine(String arguments, String cause) throws Exception {
        assertThat(shell.tocl(arguments.split(" ", -1)).complaint(2)).contains(cause);
        shell.assertNothingLeft();
    }

    @Test
    void stackTraceComesWhenAskedFor() throws Exception {
        Shell.Result result = shell.tocl("demo", "no-such-file", "--stacktrace");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("tocl: no such file", "\tat io.tocl.cli.demo.DemoCommand");
    }
}
