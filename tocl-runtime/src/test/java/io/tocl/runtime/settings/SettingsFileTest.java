package io.tocl.runtime.settings;

import static io.tocl.runtime.settings.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as editors, tools and people write them. */
class SettingsFileTest {
    private static final String CLEAN = "tocl.host = café 1\n# Zürich\n\ntocl.rails = tcp:127.0.0.1\n";
    private static final Map<Key, String> MEANING = Map.of(Key.HOST, "café 1", Key.RAILS, "tcp:127.0.0.1");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingAndLineEndReadsTheSame(Charset charset) throws IOException {
        for (String mark : List.of("", "\ufeff")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                assertThat(read((mark + CLEAN.replace("\n", end)).getBytes(charset)))
                        .isEqualTo(MEANING);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tocl.host=rack 1",
                "\ttocl.host : rack 1  ",
                "TOCL.HOST = rack 1",
                "tocl.host = \"rack 1\" # why",
                "tocl.host = “rack 1”",
                "tocl.host = rack 1 # why",
                "tocl.host = rack 1 ; why",
                "tocl.host\u00a0=\u00a0rack\u00a01\u200b",
                "tocl.host = rack\\ 1",
                "tocl.host = rack \\\n    1",
                "! old \\\ntocl.host = rack 1\n; older\ntocl.host = rack 1\n\u001a"
            })
    void spellingsOfOneLine(String text) throws IOException {
        assertThat(read(text)).isEqualTo(Map.of(Key.HOST, "rack 1"));
    }

    @Test
    void whatPropertiesStoresIsReadBack() throws IOException {
        Properties properties = new Properties();
        properties.putAll(Map.of("tocl.host", "café #1=名!", "tocl.rails", "tcp:::1", "tocl.directory", "C:\\tocl"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        properties.store(bytes, "Zürich");
        assertThat(read(bytes.toByteArray()))
                .isEqualTo(Map.of(Key.HOST, "café #1=名!", Key.RAILS, "tcp:::1", Key.DIRECTORY, "C:\\tocl"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"C:\\users\\tocl\\", "\\\\server\\share", "/srv/a#b;c"})
    void aPathIsKeptAsTyped(String path) throws IOException {
        assertThat(read("tocl.directory=" + path + "\ntocl.host=h")).containsEntry(Key.DIRECTORY, path);
    }

    @Test
    void aLegacyCodePageIsRefusedOnlyWhereItCounts() throws IOException {
        assertThat(read("# Zürich\ntocl.host=h # é\n".getBytes(ISO_8859_1))).isEqualTo(Map.of(Key.HOST, "h"));
        assertRefused(() -> read("\ntocl.host=café".getBytes(ISO_8859_1)), "line 2", "save the file as UTF-8");
        assertRefused(() -> read("tocl.host='café'".getBytes(ISO_8859_1)), "line 1", "save the file as UTF-8");
    }

    @Test
    void anAmbiguousFileIsRefusedWithItsLine() {
        assertRefused(() -> read("tocl.host=a\r\ntocl.host=b"), "line 2", "line 1", "'a'", "'b'");
        assertRefused(() -> read("\n\n[tocl]"), "line 3", "key = value");
        assertRefused(() -> read("tocl.host=\"a"), "line 1", "quotes");
        assertRefused(() -> read("tocl.host=a\nt\0o\0"), "line 2", "zero byte");
        assertRefused(() -> read(Arrays.copyOf(CLEAN.getBytes(UTF_16LE), 41)), "line 2", "UTF-16LE");
        assertRefused(() -> read("#".repeat((1 << 20) + 1)), "larger than 1MiB");
    }

    @Test
    void anEmptyFileSetsNothing() throws IOException {
        assertThat(read("")).isEmpty();
    }

    private Map<Key, String> read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    private Map<Key, String> read(byte[] bytes) throws IOException {
        Map<Key, String> texts = new HashMap<>();
        SettingsFile.read(Files.write(folder.resolve("tocl.properties"), bytes))
                .forEach((key, value) -> texts.put(key, value.text()));
        return texts;
    }
}
