package io.tocl.runtime.settings;

import static io.tocl.runtime.settings.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where values come from. */
class OriginsTest {
    private final Map<String, String> given = new HashMap<>();
    private final Properties properties = new Properties();
    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path folder;

    @Test
    void theFirstOriginWins() throws IOException {
        assertThat(load().host()).isNull();
        Files.writeString(local(), "tocl.host=local\ntocl.wait=spin");
        assertThat(load().host()).isEqualTo("local");
        environment.put("TOCL_CONFIG", named("tocl.host=named"));
        assertThat(load().host()).isEqualTo("named");
        environment.put("TOCL_HOST", "environment");
        assertThat(load().host()).isEqualTo("environment");
        properties.setProperty("tocl.host", "property");
        assertThat(load().host()).isEqualTo("property");
        given.put("tocl.host", "given");
        assertThat(load().host()).isEqualTo("given");
        assertThat(load().waitMode()).isEqualTo(WaitMode.SPIN);
    }

    @Test
    void theLocalFileMayNameAnotherButThatOneMayNot() throws IOException {
        Files.writeString(local(), "tocl.host=local\ntocl.config=" + named("tocl.host=named"));
        assertThat(load().host()).isEqualTo("named");
        named("tocl.config=third");
        assertRefused(this::load, "named.properties' line 1", "cannot name another");
    }

    @Test
    void anUnknownKeyIsRefusedWhereverItStands() throws IOException {
        Files.writeString(local(), "\ntocl.shm.szie=1GiB");
        assertRefused(this::load, "'tocl.shm.szie'", "tocl.properties' line 2", "mean 'tocl.shm.size'");
        environment.put("TOCL_SHMDIR", "x");
        assertRefused(this::load, "'TOCL_SHMDIR'", "environment", "mean 'TOCL_SHM_DIR'");
        properties.setProperty("tocl.dir", "x");
        assertRefused(this::load, "'tocl.dir'", "system property", "did you mean");
        given.put("rails", "auto");
        assertRefused(this::load, "'rails'", "given to join", "mean 'tocl.rails'");
    }

    @Test
    void aBadValueNamesItsOrigin() {
        environment.put("TOCL_WAIT", "spinn");
        assertRefused(this::load, "tocl.wait = 'spinn'", "variable TOCL_WAIT", "mean 'spin'");
    }

    @Test
    void theScriptsVariablesEmptyOnesAndForeignKeysAreIgnored() {
        Settings defaults = load();
        environment.putAll(Map.of("TOCL_JDK", "/jdk", "TOCL_JAVA_OPTS", "-ea", "TOCL_WAIT", "", "TOCLX", "1"));
        properties.setProperty("toclx.wait", "spin");
        assertThat(load()).isEqualTo(defaults);
    }

    @Test
    void aFileThatCannotBeReadIsNamed() throws IOException {
        given.put("tocl.config", folder.resolve("missing").toString());
        assertRefused(this::load, "tocl.config", "missing", "cannot read");
        Files.createDirectory(local());
        assertRefused(this::load, "tocl.properties", "cannot read");
    }

    private Settings load() {
        return Settings.of(new Origins(given, properties, environment, local()));
    }

    private Path local() {
        return folder.resolve("tocl.properties");
    }

    private String named(String content) throws IOException {
        return Files.writeString(folder.resolve("named.properties"), content).toString();
    }
}
