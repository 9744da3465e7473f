package io.tocl.dist;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.runtime.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;

/** Tries the examples of one page, in a folder that looks like a checkout and is also the home folder. */
final class Walkthrough {
    private static final List<String> OUTPUT = List.of("", "text", "json");
    private static final List<String> TRIED = List.of("sh", "java", "properties");

    private final Page page;
    private final Path folder;
    private final Path archive;
    private final Terminal terminal;

    /** Takes an empty folder, and the unpacked distribution archive. */
    Walkthrough(Page page, Path folder, Path archive) {
        this.page = page;
        this.folder = folder;
        this.archive = archive;
        this.terminal = new Terminal(folder);
    }

    /** Runs the examples, and returns the words of each command that was left to be parsed. */
    List<List<String>> tryAll() throws IOException, InterruptedException {
        for (Example example : page.examples()) {
            checkThatSomethingRuns(example);
        }
        run("""
                cp -r "$CHECKOUT"/{README.md,docs,tocl-dist/src/test/examples/MyProgram.java} .
                mkdir -p samples/src benchmarks .bin
                cp -r "$CHECKOUT/samples/src/main" samples/src
                for command in tocl build benchmarks/compare .bin/apt-get; do
                  install "$CHECKOUT/tocl-dist/src/test/examples/stand-in" $command
                done
                if [[ -d $SCENE ]]; then cp -r "$SCENE"/. .; fi
                : >.parsed
                """);
        runJava();
        runShell();
        for (Example example : page.examples("properties")) {
            load(example);
        }
        return Files.readAllLines(folder.resolve(".parsed")).stream()
                .map(line -> List.of(line.split("\0")))
                .toList();
    }

    /** Runs the real command there. */
    void runTocl(List<String> arguments) throws IOException, InterruptedException {
        if (arguments.contains("--links")) {
            assumeLabs();
        }
        run(arguments.stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(joining(" ", "\"$ARCHIVE/bin/tocl\" ", "")));
    }

    /** Runs lines of bash there, and ends the servers that they leave. */
    private String run(String lines) throws IOException, InterruptedException {
        return terminal.run("""
                export HOME=$PWD PATH=$PWD/.bin:$PATH ARCHIVE='%s' SCENE='%s' PORT=%d
                export TOCL_JAVA_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
                trap 'echo "failed: $BASH_COMMAND" >&2' ERR
                trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
                """.formatted(archive, page.scene(), freePort()) + lines);
    }

    private void checkThatSomethingRuns(Example example) throws IOException {
        if (example.runner().isPresent()) {
            String runner = example.runner().get();
            List<Path> sources =
                    runner.endsWith(".sh") ? List.of(page.scene().resolve(runner)) : Sources.named(runner + ".java");
            assertThat(sources.stream().map(Sources::read).anyMatch(source -> source.contains(page.name())))
                    .as("%s: %s reads this page", example.place(), runner)
                    .isTrue();
        } else if (OUTPUT.contains(example.language())) {
            assertThat(example.text())
                    .as("%s: nothing runs this; fence commands as sh", example.place())
                    .doesNotContainPattern("(?m)^ *(\\$ |\\./|benchmarks/compare|java -|mvn )");
        } else {
            assertThat(example.language())
                    .as("%s: nothing runs this; see docs/testing.md", example.place())
                    .isIn(TRIED);
        }
    }

    private void runJava() throws IOException, InterruptedException {
        if (!page.examples("java").isEmpty()) {
            String main = Frame.compile(page, folder.resolve(".classes"));
            String printed = run("""
                    root=$ARCHIVE
                    . "$root/scripts/launch.sh"
                    prepare_java tocl-cli
                    "${java[@]}" -cp '.classes:%s' %s
                    """.formatted(Terminal.CLASS_PATH, main));
            Path expected = page.scene().resolve("printed.txt");
            assertThat(printed)
                    .as("what the Java of %s prints, and %s", page, expected)
                    .isEqualTo(Files.exists(expected) ? Files.readString(expected) : "");
        }
    }

    private void runShell() throws IOException, InterruptedException {
        StringBuilder script = new StringBuilder("if [[ -f before.sh ]]; then . ./before.sh; fi\n");
        for (Example example : page.examples("sh")) {
            script.append("export ONLY_PARSE=%s\n".formatted(example.isOnlyParsed() ? "yes" : ""));
            script.append(example.code());
        }
        if (script.toString().contains("./tocl lab ")) {
            assumeLabs();
        }
        script.append("export ONLY_PARSE=\nif [[ -f after.sh ]]; then . ./after.sh; fi\nexport ONLY_PARSE=yes\n");
        page.inlineCommands().forEach(command -> script.append(command).append('\n'));
        run(script.toString());
    }

    private void assumeLabs() throws IOException, InterruptedException {
        String answer = run("((EUID == 0)) && unshare --net true && hash ip tc nft iperf3 && echo yes || true");
        assumeTrue(answer.equals("yes\n"), "needs root, iproute2, nftables and iperf3");
    }

    /** The networks of the docs become loopback, and their files those that the page's commands have made. */
    private void load(Example example) throws IOException {
        String settings = example.code()
                .replaceAll("rails *= *auto", "rails = tcp:eth0")
                .replaceAll("\\b(192\\.0\\.2|198\\.51\\.100)\\.0/24|\\beth\\d", "127.0.0.1")
                .replaceAll("(?<=[= ])(/etc/tocl|~)/", Matcher.quoteReplacement(folder + "/"));
        Path file = Files.writeString(folder.resolve("example.properties"), settings);
        assertThatCode(() -> Settings.load(Map.of("tocl.config", file.toString())))
                .as(example.place())
                .doesNotThrowAnyException();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
