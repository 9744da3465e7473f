package io.tocl.conformance;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Tocl;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Route;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings that a join refuses. */
class JoinTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @ParameterizedTest
    @CsvSource({
        "tocl.rail, tcp:127.0.0.1, tocl.rails",
        "tocl.rails, pigeon:127.0.0.1, pigeon",
        "tocl.wait, spinn, spinn",
        "tocl.push, 80+, tocl.push",
        "tocl.native, maybe, tocl.native",
        "tocl.peer.timeout, soon, tocl.peer.timeout",
        "tocl.shm.size, 1KiB, tocl.shm.size",
        "tocl.mailbox.size, 1KiB, tocl.mailbox.size",
        "tocl.late.budget, -1MiB, tocl.late.budget"
    })
    void aBadSettingIsNamed(String key, String value, String named) {
        cluster.set(key, value);
        assertRefused(() -> cluster.join(Route.SAME_HOST), named);
    }

    @Test
    void aDirectoryThatIsAFileIsNamed() throws Exception {
        Files.createFile(cluster.directory());
        assertRefused(() -> cluster.join(Route.SAME_HOST), cluster.directory().toString());
    }

    @Test
    void anUnknownVariableIsRefused() throws Exception {
        cluster.set("tocl.wiat", "spin");
        Child child = cluster.child(Route.SAME_HOST, Echo.class).start("echo");
        until(
                "the child names the variable",
                () -> child.errors().stream().anyMatch(line -> line.contains("TOCL_WIAT")));
    }

    @Test
    void clustersThatShareADirectoryShareNoNames() {
        cluster.join(Route.SAME_HOST).enroll("name");
        Map<String, String> settings = Map.of(
                "tocl.directory",
                cluster.directory().toString(),
                "tocl.shm.dir",
                cluster.sharedMemory().toString());
        try (Tocl other = Tocl.join("other", settings)) {
            assertThatThrownBy(() -> other.lookup("name", MOMENT)).isInstanceOf(ToclTimeoutException.class);
        }
    }
}
