package io.tocl.runtime.settings;

import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The value that wins for each key. Every origin is read, so that a mistyped key is refused wherever it stands. */
final class Origins {
    private static final String MAP = "the map given to join";
    private static final Set<String> SCRIPT_VARIABLES = Set.of("TOCL_JDK", "TOCL_JAVA_OPTS");

    private final Map<Key, Value> winners = new HashMap<>();

    /** Reads the origins, strongest first. {@code localFile} need not exist. */
    Origins(Map<String, String> given, Properties properties, Map<String, String> environment, Path localFile) {
        addMap(given);
        addProperties(properties);
        addEnvironment(environment);
        addFiles(localFile);
    }

    /** Returns the value of a key that has no default, or null if it is not set. */
    @Nullable
    Value find(Key key) {
        Value value = winners.get(key);
        if (value != null && value.text().isEmpty()) {
            throw value.refuse("it is empty; give a value, or remove the setting");
        }
        return value;
    }

    /** Returns the value of a key that has a default. */
    Value get(Key key) {
        Value value = find(key);
        return value != null ? value : new Value(key, Objects.requireNonNull(key.fallback), "the defaults");
    }

    /** Returns the key of this spelling, or refuses it. */
    static Key key(String name, String origin) {
        return key(name, origin, false);
    }

    private static Key key(String name, String origin, boolean variable) {
        Key[] keys = Key.values();
        String[] valid = new String[keys.length];
        for (int i = 0; i < keys.length; i++) {
            valid[i] = variable ? keys[i].variable : keys[i].text;
            if (valid[i].equals(name)) {
                return keys[i];
            }
        }
        throw new ToclException(
                "unknown setting " + Secrecy.quoteWords(name) + " from " + origin + Spelling.hint(name, valid));
    }

    private void addMap(Map<String, String> given) {
        for (Map.Entry<String, String> entry : given.entrySet()) {
            add(key(String.valueOf(entry.getKey()), MAP), Objects.toString(entry.getValue(), ""), MAP);
        }
    }

    private void addProperties(Properties properties) {
        for (String name : properties.stringPropertyNames()) {
            if (name.regionMatches(true, 0, Key.PREFIX, 0, Key.PREFIX.length())) {
                add(key(name, "a system property"), properties.getProperty(name, ""), "a system property");
            }
        }
    }

    private void addEnvironment(Map<String, String> environment) {
        for (Map.Entry<String, String> entry : environment.entrySet()) {
            String name = entry.getKey();
            // Shells and container files unset a variable by leaving it empty.
            if (name.startsWith(Key.VARIABLE_PREFIX)
                    && !SCRIPT_VARIABLES.contains(name)
                    && !entry.getValue().isEmpty()) {
                add(key(name, "the environment", true), entry.getValue(), "the environment variable " + name);
            }
        }
    }

    private void addFiles(Path localFile) {
        Map<Key, Value> local = Map.of();
        try {
            if (Files.exists(localFile)) {
                local = SettingsFile.read(localFile);
            }
        } catch (IOException e) {
            throw new ToclException(
                    "cannot read settings (" + OneLine.escape(e) + "); make that file readable, or remove it", e);
        }
        Value localConfig = local.get(Key.CONFIG);
        if (localConfig != null) {
            winners.putIfAbsent(Key.CONFIG, localConfig);
        }
        Value config = find(Key.CONFIG);
        if (config != null) {
            addAll(readNamed(config));
        }
        addAll(local);
    }

    private static Map<Key, Value> readNamed(Value config) {
        Map<Key, Value> values;
        try {
            values = SettingsFile.read(config.path());
        } catch (IOException e) {
            throw config.refuse("cannot read it (" + OneLine.escape(e) + "); name a readable file of settings");
        }
        Value nested = values.get(Key.CONFIG);
        if (nested != null) {
            throw nested.refuse("a file that tocl.config names cannot name another; remove this line");
        }
        return values;
    }

    private void addAll(Map<Key, Value> values) {
        for (Value value : values.values()) {
            winners.putIfAbsent(value.key(), value);
        }
    }

    private void add(Key key, String text, String origin) {
        winners.putIfAbsent(key, new Value(key, Blanks.strip(text), origin));
    }
}
