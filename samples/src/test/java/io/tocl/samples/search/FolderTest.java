package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.tocl.samples.search.Inventory.Skipped;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderTest {
    @TempDir
    Path root;

    private final Map<String, String> texts = new LinkedHashMap<>();

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, Crème brûlée 检索 😀",
        "UTF-8, true, Crème brûlée",
        "UTF-16LE, true, Crème brûlée 检索 😀",
        "UTF-16BE, true, 检索",
        "UTF-16LE, false, Crème brûlée",
        "UTF-16BE, false, Поиск по файлам",
        "UTF-32LE, true, Crème brûlée",
        "UTF-32BE, true, Crème brûlée",
        "windows-1252, false, L’œuvre coûte 5 €",
        "windows-1252, false, „Fuß“"
    })
    void textIsTheSameInEveryEncoding(Charset charset, boolean marked, String line) throws IOException {
        Files.writeString(root.resolve("a"), (marked ? "\uFEFF" : "") + line + "\r\n", charset);
        read();
        assertThat(texts).containsExactly(entry("a", line + "\r\n"));
    }

    @Test
    void theOnlyAccentMayComeLate() throws IOException {
        String text = "plain ".repeat(10_000) + "café";
        Files.writeString(root.resolve("a"), text, Charset.forName("windows-1252"));
        read();
        assertThat(texts.get("a")).endsWith("café");
    }

    @Test
    void aDamagedByteOrAStrayNulSpoilsNothingElse() throws IOException {
        byte[] bytes = "? crème brûlée\0\n".getBytes(UTF_8);
        bytes[0] = (byte) 0xE9;
        Files.write(root.resolve("a"), bytes);
        read();
        assertThat(texts.get("a")).endsWith(" crème brûlée\0\n");
    }

    @Test
    void allBinaryFilesAreCountedAndTheFirstAreNamed() throws IOException {
        Random random = new Random(6);
        for (int i = 0; i < 200; i++) {
            byte[] noise = new byte[200 + 50 * i];
            random.nextBytes(noise);
            if (i % 2 == 0) { // as if it were UTF-16
                noise[0] = (byte) 0xFF;
                noise[1] = (byte) 0xFE;
            }
            Files.write(root.resolve("noise" + i), noise);
        }
        Files.write(root.resolve("zeros"), new byte[100]);
        Files.createSymbolicLink(root.resolve("zz"), root.resolve("gone"));

        Inventory inventory = read();
        assertThat(texts).isEmpty();
        assertThat(inventory.binary()).isEqualTo(201);
        assertThat(inventory.skipped()).hasSize(Inventory.MAX_NAMED);
        assertThat(inventory.skipped().getFirst().path()).isEqualTo("zz");
    }

    @Test
    void whatCannotBeReadIsNamedWithItsReason() throws Exception {
        Files.createFile(Files.createDirectory(root.resolve("sub")).resolve("empty"));
        Files.createSymbolicLink(root.resolve("alias"), root.resolve("sub/empty"));
        Files.createSymbolicLink(root.resolve("loop"), root);
        assertThat(new ProcessBuilder("mkfifo", root.resolve("pipe").toString())
                        .start()
                        .waitFor())
                .isZero();
        try (RandomAccessFile huge = new RandomAccessFile(root.resolve("huge").toFile(), "rw")) {
            huge.write("text ".repeat(2000).getBytes(UTF_8));
            huge.setLength((TextFiles.MAX_MIB << 20) + 1L);
        }

        assertThat(read().skipped())
                .containsExactly(
                        new Skipped("huge", "larger than 64 MiB"),
                        new Skipped("loop", "a link to a folder, not followed"),
                        new Skipped("pipe", "not a regular file"));
        assertThat(texts).containsExactly(entry("alias", ""), entry("sub/empty", ""));
    }

    private Inventory read() throws IOException {
        return new Folder(root, 0, 1).read(texts::put);
    }
}
