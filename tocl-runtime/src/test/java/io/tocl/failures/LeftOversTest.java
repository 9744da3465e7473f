package io.tocl.failures;

import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The next start after all processes died at once, so that nobody cleaned up. */
class LeftOversTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private List<Address> dead;

    /** Plays two processes that talk, and prints their addresses. */
    public static final class Litterer implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Tocl other = Tocl.join(Cluster.NAME);
            Mailbox left = tocl.enroll("left");
            Mailbox right = other.enroll("right");
            Traffic.exchange(left, right);
            left.send(right.address(), TAG, tocl.borrow(MIB));
            right.send(left.address(), TAG, other.borrow(MIB));
            System.out.println(left.address());
            System.out.println(right.address());
            Program.sayAndStay("littered");
        }
    }

    @BeforeEach
    void litter() throws Exception {
        Child child = cluster.child(Route.SAME_HOST, Litterer.class).start();
        child.awaitLine("littered");
        child.kill();
        dead = child.output().subList(1, 3).stream().map(Address::parse).toList();
        for (Address owner : dead) {
            assertThat(cluster.sharedFiles(owner)).isNotEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void halfOfThemWereDeletedByHand(int firstDeleted) throws Exception {
        List<Path> files = new ArrayList<>(cluster.sharedFiles());
        try (Stream<Path> entries = Files.walk(cluster.directory())) {
            entries.filter(Files::isRegularFile).sorted().forEach(files::add);
        }
        for (int i = firstDeleted; i < files.size(); i += 2) {
            Files.delete(files.get(i));
        }
        startAgain();
        until(
                "the rest is gone",
                () -> cluster.sharedFiles(dead.get(0)).isEmpty()
                        && cluster.sharedFiles(dead.get(1)).isEmpty());
    }

    @Test
    void someAreAnotherUsers() throws Exception {
        List<Path> foreign = cluster.sharedFiles(dead.get(0));
        FileTime never = FileTime.from(Instant.EPOCH);
        for (Path file : foreign) {
            Needs.command("root, to give files to another user", List.of("chown", "65534", file.toString()));
            Files.setAttribute(file, "lastAccessTime", never);
        }
        startAgain();
        until("our own are gone", () -> cluster.sharedFiles(dead.get(1)).isEmpty());
        assertThat(cluster.sharedFiles(dead.get(0))).isEqualTo(foreign);
        for (Path file : foreign) {
            assertThat(Files.getAttribute(file, "lastAccessTime"))
                    .as("when %s was read", file)
                    .isEqualTo(never);
        }
    }

    private void startAgain() throws InterruptedException {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox left = tocl.enroll("left");
        Mailbox right = cluster.join(Route.SAME_HOST).enroll("right");
        assertThat(tocl.lookup("right", PATIENCE)).isEqualTo(right.address()).isNotIn(dead);
        Traffic.exchange(left, right);
    }
}
