package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Outboxes and inboxes on a small tmpfs that only the child sees. */
class FullDiskTest {
    private static final int SIZE = 5000;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Its arguments are the small folder, and a roomy one. */
    public static final class Filler implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Path small = Path.of(arguments.get(0));
            Path roomy = Path.of(arguments.get(1));
            fillAnOutbox(tocl, small, roomy);
            fillAnInbox(tocl, small, roomy);
            rollWithEachAmountOfSpace(tocl, small);
        }

        private static void fillAnOutbox(Tocl tocl, Path small, Path roomy) throws Exception {
            int sent;
            try (DurableSender out = DurableSender.open(tocl, "crawler", small.resolve("out"), Mail.PERIODIC)) {
                assertRefused(() -> out.send("indexer", 0, new byte[5 * MIB]), "No space");
                assertRefused(() -> Mail.send(out, "indexer", 0, 10_000, SIZE), "No space", small.toString());
                sent = (int) out.backlog();
                assertThat(sent).isGreaterThan(300);
                takeTheRest(small);
            }
            takeTheRest(small);
            try (DurableSender out = DurableSender.open(tocl, "crawler", small.resolve("out"));
                    DurableMailbox in = DurableMailbox.open(tocl, "indexer", roomy.resolve("in"))) {
                Mail.take(in, 0, sent, SIZE);
                until("there is room", () -> catchThrowable(() -> Mail.send(out, "indexer", 0, 1, 9)) == null);
                Mail.take(in, 0, 1, 9);
            }
            Files.delete(small.resolve("ballast"));
        }

        private static void fillAnInbox(Tocl tocl, Path small, Path roomy) throws Exception {
            try (DurableSender out = DurableSender.open(tocl, "crawler", roomy.resolve("out"));
                    DurableMailbox in = DurableMailbox.open(tocl, "indexer", small.resolve("in"))) {
                Mail.send(out, "indexer", 0, 1500, SIZE);
                until(
                        "it is full",
                        () -> String.valueOf(catchThrowable(() -> out.flush(Duration.ZERO)))
                                .contains("No space"));
                Mail.take(in, 0, 1500, SIZE);
            }
        }

        /** So that the disk fills at each step of making a segment. */
        private static void rollWithEachAmountOfSpace(Tocl tocl, Path small) throws Exception {
            try (DurableSender out = DurableSender.open(tocl, "crawler", small.resolve("roll"), Mail.TIGHT)) {
                assertRefused(() -> out.send("nobody", 0, new byte[2 * MIB]), "never fit"); // makes the queue's folder
                takeTheRest(small);
                try (RandomAccessFile ballast =
                        new RandomAccessFile(small.resolve("ballast").toFile(), "rw")) {
                    for (Throwable failure;
                            (failure = catchThrowable(() -> Mail.send(out, "nobody", 0, 1, 9))) != null; ) {
                        assertThat(failure).isInstanceOf(ToclException.class).hasMessageContaining("No space");
                        ballast.setLength(ballast.length() - 4 * KIB);
                    }
                }
            }
            assertThat(Mail.read(small.resolve("roll"))).hasSize(1);
        }

        private static void takeTheRest(Path small) {
            assertThatThrownBy(() -> Disk.reserve(small.resolve("ballast"), 8 * MIB))
                    .isInstanceOf(IOException.class);
        }
    }

    @Test
    void aFullDiskFailsSendsAndLosesNothing(@TempDir Path small, @TempDir Path roomy) throws Exception {
        List<String> tmpfs = List.of(
                "unshare",
                "--mount",
                "sh",
                "-c",
                "mount -t tmpfs -o size=4m tmpfs \"$0\" && exec \"$@\"",
                small.toString());
        Needs.command(
                "root and unshare, to mount a tmpfs",
                Stream.concat(tmpfs.stream(), Stream.of("true")).toList());
        cluster.child(Route.SAME_HOST, Filler.class)
                .withFlags(Mail.FLAGS)
                .under(tmpfs)
                .start(small, roomy)
                .awaitSuccess();
    }
}
