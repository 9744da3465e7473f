package io.tocl.failures;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.loanOf;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import io.tocl.testing.Traffic;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Shared memory that is small or full, on a tmpfs that only the children see. */
class ScarceMemoryTest {
    private static final int PROCESSES = 4;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Exchanges data with all other members, and passes loans round their ring. */
    public static final class Member implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            int rank = Integer.parseInt(arguments.getFirst());
            Mailbox me = tocl.enroll("member-" + rank);
            List<Address> all = new ArrayList<>();
            for (int i = 0; i < PROCESSES; i++) {
                all.add(tocl.lookup("member-" + i, PATIENCE));
            }
            Traffic.allToAll(me, all, SMALL);
            Traffic.allToAll(me, all, 16 * MIB);
            for (int i = 0; i < 20; i++) {
                me.send(all.get((rank + 1) % PROCESSES), TAG + 1, loanOf(tocl, i, MIB));
                assertNext(me, Address.ANY, TAG + 1, i, MIB);
            }
            tocl.close();
        }
    }

    /** Fills the folder in its argument while two processes talk, and then makes room again. */
    public static final class Filler implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox one = tocl.enroll();
            Mailbox other = Tocl.join(Cluster.NAME).enroll();
            Traffic.pass(one, other, SMALL);
            Traffic.pass(other, one, SMALL);
            Path ballast = Path.of(arguments.getFirst(), "ballast");
            assertThatThrownBy(() -> Files.write(ballast, new byte[64 * MIB])).isInstanceOf(IOException.class);

            for (int i = 0; i < 2_000; i++) {
                Traffic.pass(one, other, KIB);
            }
            List<Task<Throwable>> attempts = Stream.<ThrowingCallable>of(
                            () -> loanOf(tocl, 1, LARGE).close(),
                            () -> {
                                one.sendAsync(other.address(), TAG + 1, MemorySegment.ofArray(payload(1, LARGE)));
                                assertNext(other, one.address(), TAG + 1, 1, LARGE);
                            },
                            () -> Traffic.exchange(Tocl.join(Cluster.NAME).enroll(), tocl.enroll()))
                    .map(attempt -> new Task<>(Threads.PLATFORM, () -> catchThrowable(attempt)))
                    .toList();
            // Each may succeed, throw, or wait for room, so there is no condition to wait for.
            Thread.sleep(Duration.ofSeconds(1));
            Files.delete(ballast);
            for (Task<Throwable> attempt : attempts) {
                Throwable failure = attempt.await();
                if (failure != null) {
                    assertThat(failure).isInstanceOf(ToclException.class);
                }
            }

            Traffic.exchange(one, other);
            one.send(other.address(), TAG, loanOf(tocl, 2, LARGE));
            assertNext(other, one.address(), TAG, 2, LARGE);
        }
    }

    @BeforeEach
    void needMountNamespaces() throws InterruptedException {
        Needs.command(
                "root and unshare, to mount a tmpfs",
                Stream.concat(smallTmpfs().stream(), Stream.of("true")).toList());
    }

    @Test
    void fourProcessesWorkInTheSixtyFourMegabytesOfAContainer() throws Exception {
        Needs.command("nsenter", List.of("nsenter", "--version"));
        Child first =
                cluster.child(Route.SAME_HOST, Member.class).under(smallTmpfs()).start(0);
        first.awaitLine(Program.STARTING);
        List<String> sameTmpfs = List.of("nsenter", "--mount", "--target", Long.toString(first.pid()));
        List<Child> members = new ArrayList<>(List.of(first));
        for (int rank = 1; rank < PROCESSES; rank++) {
            members.add(cluster.child(Route.SAME_HOST, Member.class)
                    .under(sameTmpfs)
                    .start(rank));
        }
        for (Child member : members) {
            member.awaitSuccess();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_HOST", "SAME_HOST_PORTABLE"})
    void sharedMemoryFillsInMidRun(Route route) throws Exception {
        assertSurvivesFilling(route);
    }

    @Test
    void theDirectorysDiskFillsInMidRun() throws Exception {
        cluster.set(
                "tocl.directory", cluster.sharedMemory().resolve("directory").toString());
        assertSurvivesFilling(Route.SAME_HOST);
    }

    private void assertSurvivesFilling(Route route) throws Exception {
        Child child = cluster.child(route, Filler.class).under(smallTmpfs()).start(cluster.sharedMemory());
        child.awaitSuccess();
        assertThat(child.errors()).noneMatch(line -> line.contains("InternalError"));
    }

    private List<String> smallTmpfs() {
        return List.of(
                "unshare",
                "--mount",
                "sh",
                "-c",
                "mount -t tmpfs -o size=64m,mode=700 tmpfs \"$0\" && exec \"$@\"",
                cluster.sharedMemory().toString());
    }
}
