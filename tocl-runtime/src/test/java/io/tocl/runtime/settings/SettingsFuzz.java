package io.tocl.runtime.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Any bytes as a file of settings; the first may choose a key to put before them. A refusal is one line. */
public final class SettingsFuzz {
    private static final Path FILE = Path.of("tocl.properties").toAbsolutePath();
    private static final List<Key> KEYS = List.of(Key.values());

    private SettingsFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        byte[] content = input;
        if (input.length > 0 && input[0] >= 0 && input[0] < KEYS.size()) {
            content = (KEYS.get(input[0]).text + "=" + new String(input, 1, input.length - 1, UTF_8)).getBytes(UTF_8);
        }
        Files.write(FILE, content);
        try {
            var _ = Settings.of(new Origins(Map.of(), new Properties(), Map.of(), FILE));
        } catch (ToclException refusal) {
            assertThat(refusal.getMessage()).hasLineCount(1);
        }
    }
}
