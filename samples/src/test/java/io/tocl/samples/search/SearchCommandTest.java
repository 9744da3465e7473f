package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchCommandTest {
    @TempDir
    Path folder;

    @TempDir
    Path directory;

    @Test
    void findsEveryEncodingAlikeAndReportsWhatItSkipped() throws Exception {
        String text = "Un café, s’il vous plaît";
        Files.writeString(folder.resolve("a.txt"), text);
        Files.writeString(folder.resolve("b.txt"), text, UTF_16);
        Files.writeString(folder.resolve("c\033[2J.txt"), text, Charset.forName("windows-1252"));
        Files.writeString(folder.resolve("d.txt"), "Un thé, s’il vous plaît");
        Files.writeString(folder.resolve("e.bin"), "\0\1\2\0 café");
        Files.createSymbolicLink(folder.resolve("f.txt"), folder.resolve("gone"));

        try (Run run = new Run(directory, folder.toString(), "--shards", "2", "CAFÉ", "@nothing")) {
            assertThat(run.exitCode()).as(run.err()).isZero();
            // BM25 of a word in three of four equally long files: ln(1 + 1.5 / 3.5) / 2.2
            assertThat(run.out()).isEqualTo("""
                      1    0.1621  a.txt
                      2    0.1621  b.txt
                      3    0.1621  c?[2J.txt
                    3 of 4 files match; skipped 1 binary and 1 unreadable
                    """);
            assertThat(run.err()).contains("skipped e.bin: binary", "skipped f.txt: no such file, or a broken link");
        }
    }

    @Test
    void anEmptyFolderHasNoHits() throws Exception {
        try (Run run = new Run(directory, folder.toString(), "--shards", "1", "--json", "word")) {
            assertThat(run.exitCode()).as(run.err()).isZero();
            assertThat(run.out()).isEqualTo("""
                    {"query":"word","partial":false,"missing":[],"matches":0,"hits":[],\
                    "files":{"indexed":0,"binary":0,"unreadable":0,"skipped":[]}}
                    """);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "FOLDER (word, malformed query: it ends too soon",
        "FOLDER, 'give a QUERY, or --serve'",
        "FOLDER/none word, there is no folder",
        "FOLDER/file word, is not a folder",
        "FOLDER word --shards 0, '--shards must be from 1 to 64, not 0'",
        "FOLDER word --top many, 'many'' is not an int'",
        "FOLDER word --port 80, --port needs --serve"
    })
    void misuseGetsOneLineBeforeAnyShardStarts(String line, String message) throws Exception {
        Files.createFile(folder.resolve("file"));
        String[] arguments = line.split(" ", -1);
        arguments[0] = arguments[0].replace("FOLDER", folder.toString());
        try (Run run = new Run(directory, arguments)) {
            assertThat(run.exitCode()).isEqualTo(2);
            assertThat(run.err()).contains(message).hasLineCount(1);
            assertThat(run.out()).isEmpty();
        }
    }

    @Test
    void aTakenPortIsNamed() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"));
                Run run = new Run(directory, folder.toString(), "--serve", "--port=" + taken.getLocalPort())) {
            assertThat(run.exitCode()).isOne();
            assertThat(run.err())
                    .contains("cannot listen on port " + taken.getLocalPort())
                    .hasLineCount(1);
        }
    }
}
