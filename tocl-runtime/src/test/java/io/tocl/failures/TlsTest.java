package io.tocl.failures;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.runtime.settings.Authority;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Processes whose rails are under TLS, and those that do not fit them. */
class TlsTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    private Authority authority;

    @BeforeEach
    void makeAuthority() throws Exception {
        authority = new Authority(folder.resolve("ours"));
    }

    @Test
    void messagesOfAllSizesCrossTwoRailsBothWaysAtOnce() throws Exception {
        Tocl one = join(authority);
        Tocl two = join(authority);
        Mailbox first = one.enroll();
        Mailbox second = two.enroll();
        int count = 200;
        cluster.run(() -> Traffic.sendMixed(one, first, second.address(), count));
        cluster.run(() -> Traffic.sendMixed(two, second, first.address(), count));
        cluster.run(() -> Traffic.receiveMixed(first, second.address(), count));
        cluster.run(() -> Traffic.receiveMixed(second, first.address(), count));
        cluster.awaitThreads();
        assertThat(one.counters())
                .containsEntry("rail.0.tls", 1L)
                .containsEntry("rail.1.tls", 1L)
                .containsEntry("frames.malformed", 0L);
        assertThat(counter(one, "rail.0.tls.valid.seconds")).isBetween(80_000L, 86_400L);
    }

    @Test
    void aSessionOutlastsItsKeys() throws Exception {
        Tocl tocl = join(authority);
        // The JDK changes a key after 128 GiB.
        Path often = Files.writeString(folder.resolve("often"), "jdk.tls.keyLimits=AES/GCM/NoPadding KeyUpdate 2^17");
        cluster.child(Route.OTHER_HOST, Echo.class)
                .withFlags("-Djava.security.properties=" + often)
                .start("echo");
        Traffic.ping(tocl.enroll(), tocl.lookup("echo", PATIENCE), MIB, 3);
        assertThat(tocl.counters()).containsEntry("frames.malformed", 0L);
    }

    @Test
    void aProcessWithoutTlsIsToldWhatItLacks() throws Exception {
        Mailbox bare = cluster.join(Route.OTHER_HOST).enroll();
        Tocl covered = join(authority);
        assertCannotSend(bare, covered.enroll().address(), "it has TLS on", "tocl.tls.certificate");
        assertThat(covered.counters()).containsEntry("peers.open", 0L);
    }

    @Test
    void aCertificateOfAnotherAuthorityIsRefused() throws Exception {
        Mailbox ours = join(authority).enroll();
        Tocl theirs = join(new Authority(folder.resolve("theirs")));
        assertCannotSend(ours, theirs.enroll().address(), "certificate is not accepted", "tocl.tls.ca");
        assertThat(theirs.counters()).containsEntry("peers.open", 0L);
    }

    private void assertCannotSend(Mailbox from, Address to, String... words) {
        cluster.allowUndelivered();
        assertRefused(
                () -> {
                    from.send(to, TAG, new byte[1]);
                    from.flush(PATIENCE);
                },
                words);
    }

    private Tocl join(Authority issuer) throws Exception {
        issuer.issue("member").forEach(cluster::set);
        return cluster.join(Route.OTHER_HOST);
    }
}
