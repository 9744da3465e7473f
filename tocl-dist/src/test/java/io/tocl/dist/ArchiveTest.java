package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The distribution archive, unpacked in a folder with a space in its name, where Maven fails if it is called. */
class ArchiveTest {
    private static final String PATH = "PATH=\"$PWD/bin:$PATH\"; ";

    private static Terminal terminal;

    @BeforeAll
    static void unpack(@TempDir Path folder) throws Exception {
        terminal = new Terminal(Files.createDirectory(folder.resolve("my tools")));
        terminal.run("""
                tar xf "$CHECKOUT/tocl-dist/target/tocl-%1$s.tar.gz"
                mkdir bin
                ln -s "../tocl-%1$s/bin/tocl" bin
                ln -s /bin/false bin/mvn
                ln -s tocl-%1$s home
                """.formatted(Terminal.VERSION));
    }

    @Test
    void tellsItsVersion() throws Exception {
        assertThat(terminal.run(PATH + "tocl --version")).isEqualTo("tocl " + Terminal.VERSION + "\n");
    }

    @Test
    void runsTheDemo() throws Exception {
        String digest = terminal.run("sha256sum <home/README.md").substring(0, 64);

        assertThat(terminal.run(PATH + "tocl demo home/README.md")).contains(digest);
    }

    @Test
    void runsASample() throws Exception {
        assertThat(terminal.run(PATH + "tocl run home/samples/src/main/java/io/tocl/samples/Hello.java"))
                .isEqualTo("0| Hello, Bob\n");
    }

    @Test
    void hasTheSameLibraryAsTheCheckout() throws Exception {
        assertThat(jars(terminal.run(PATH + "tocl classpath")))
                .containsExactlyInAnyOrderElementsOf(jars(terminal.run("\"$CHECKOUT/tocl\" classpath")));
    }

    @Test
    void completesCommands() throws Exception {
        assertThat(terminal.run(PATH + """
                set +e
                . home/share/bash-completion/completions/tocl
                COMP_LINE='tocl doc' COMP_WORDS=(tocl doc) COMP_CWORD=1
                _complete_tocl
                echo "${COMPREPLY[@]}"
                """)).isEqualTo("doctor\n");
    }

    private static List<String> jars(String classPath) {
        return Arrays.stream(classPath.strip().split(":", -1))
                .map(jar -> Path.of(jar).getFileName().toString())
                .toList();
    }
}
