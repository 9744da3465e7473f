package io.tocl.dist;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example in the docs. docs/testing.md has the rules; {@code -Dpage=rpc} chooses pages by their names. */
@Execution(ExecutionMode.CONCURRENT)
class ExamplesTest {
    private static Path archive;
    private static CommandLines commandLines;

    @BeforeAll
    static void unpack(@TempDir Path folder) throws Exception {
        archive = folder.resolve("tocl-" + Terminal.VERSION);
        commandLines = new CommandLines(new Terminal(folder).run("""
                tar xf "$CHECKOUT/tocl-dist/target/tocl-%s.tar.gz"
                java -cp '%s' io.tocl.benchmarks.Compare --list
                """.formatted(Terminal.VERSION, Terminal.CLASS_PATH)));
    }

    static Stream<Page> pages() throws IOException {
        return Page.all().stream().filter(page -> page.name().matches(".*(" + System.getProperty("page", "") + ").*"));
    }

    static Stream<Page> pagesWithBenchmarks() throws IOException {
        return pages().filter(page -> page.text().contains("./tocl bench "));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    @Timeout(300)
    void work(Page page, @TempDir Path folder) throws Exception {
        walk(page, folder);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pagesWithBenchmarks")
    @Tag("slow")
    @Timeout(1800)
    @Execution(ExecutionMode.SAME_THREAD)
    void benchmarksRunForAShortRound(Page page, @TempDir Path folder) throws Exception {
        Walkthrough walkthrough = new Walkthrough(page, folder, archive);
        for (List<String> words : walkthrough.tryAll()) {
            if (words.size() > 2 && words.subList(0, 2).equals(List.of("tocl", "bench"))) {
                walkthrough.runTocl(CommandLines.shortened(words.subList(1, words.size())));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ```python~print()~```                                 | nothing runs this
            ```~./tocl demo~```                                   | fence commands as sh
            ```java~int i;~```                                    | the frame for the Java
            ```sh~false~true~```                                  | failed: false
            ```sh~./tocl bench pingpong --sise 8~```              | --sise
            ```sh~benchmarks/compare no-such-row~```              | no-such-row
            ```sh~./build test -Dtest=NoSuchTest~```              | NoSuchTest
            ```properties~tocl.wiat = spin~```                    | tocl.wiat
            Use `./tocl ps --clutser a`.                          | --clutser
            <!-- test: by ArchiveTest -->~```xml~<a/>~```         | ArchiveTest reads this page
            <!-- test: skip -->~```sh~true~```                    | unknown note
            <!-- test: replace a with b -->~```sh~true~```        | no 'a' to replace
            """)
    void aBadOneFails(String lines, String message, @TempDir Path folder) {
        Page page = new Page("docs/bad.md", lines.replace('~', '\n') + "\n");

        assertThatThrownBy(() -> walk(page, folder)).hasMessageContaining(message);
    }

    private static void walk(Page page, Path folder) throws Exception {
        for (List<String> words : new Walkthrough(page, folder, archive).tryAll()) {
            assertThatCode(() -> commandLines.check(words))
                    .as("%s: %s", page, String.join(" ", words))
                    .doesNotThrowAnyException();
        }
    }
}
