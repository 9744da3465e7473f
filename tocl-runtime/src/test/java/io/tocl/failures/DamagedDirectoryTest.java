package io.tocl.failures;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Mailbox;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A directory that stops taking changes while processes run. */
class DamagedDirectoryTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aCloseThatCannotGiveUpItsNameStillFlushes() throws Exception {
        cluster.allowUndelivered();
        Mailbox sender = cluster.join(Route.SAME_HOST).enroll("stuck");
        Mailbox receiver = cluster.join(Route.SAME_HOST).enroll();
        Path binding;
        try (Stream<Path> files = Files.list(cluster.directory().resolve("c-" + Cluster.NAME, "n-stuck"))) {
            binding = files.findAny().orElseThrow();
        }
        Files.delete(binding);
        Files.createDirectories(binding.resolve("in-the-way"));

        Transfer<Void> send = sender.sendAsync(receiver.address(), TAG, nativePayload(1, LARGE));
        assertRefused(sender::close, "stuck");

        assertThat(send.isDone()).isTrue();
        assertNext(receiver, 1, LARGE);
    }
}
