package io.tocl.failures;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code aeron} rail in real processes: what their JVMs need, and what becomes of them and their files. */
class AeronRailTest {
    static final String FLAG = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";
    private static final String MODULE_FLAGS = "--add-opens java.base/jdk.internal.misc=org.agrona";

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Talks to a second process in its own JVM, which plays another host. */
    public static final class Talker implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Traffic.exchange(tocl.enroll(), join("second").enroll());
        }
    }

    /** Fills the folder in its argument, and then makes room again. */
    public static final class Filler implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox one = tocl.enroll();
            Mailbox other = join("second").enroll();
            Path ballast = Path.of(arguments.getFirst(), "ballast");
            assertThatThrownBy(() -> Files.write(ballast, new byte[64 * MIB])).isInstanceOf(IOException.class);
            assertRefused(() -> Traffic.pass(one, other, SMALL), "Aeron needs", "tocl.shm.dir");
            Files.write(ballast, new byte[30 * MIB]);
            assertRefused(() -> join("third"), "Aeron needs", "tocl.shm.dir");
            Files.delete(ballast);
            Traffic.exchange(one, join("fourth").enroll());
            Runtime.getRuntime().halt(0); // leaving would report the message that was refused
        }
    }

    @BeforeEach
    void chooseTheRail() {
        cluster.set("tocl.rails", "aeron:127.0.0.1");
    }

    @Test
    void oneMessageTakesARailOfEachKind() throws InterruptedException {
        cluster.set("tocl.rails", "aeron:127.0.0.1,tcp:127.0.0.1,udp:127.0.0.1");
        cluster.set("tocl.striping", "round-robin");
        Tocl tocl = cluster.join(Route.OTHER_HOST);
        Mailbox sender = tocl.enroll();
        Mailbox receiver = cluster.join(Route.OTHER_HOST).enroll();
        Traffic.pass(sender, receiver, SMALL);
        until("all rails connect", () -> Stream.of(0, 1, 2).allMatch(i -> counter(tocl, "rail." + i + ".paths") == 1));
        Traffic.pass(sender, receiver, 16 * MIB);
        for (int rail = 0; rail < 3; rail++) {
            assertThat(counter(tocl, "rail." + rail + ".sent.bytes")).isGreaterThan(MIB);
        }
    }

    @Test
    void withItsFlagItPrintsNothingAndLeavesNothing() throws Exception {
        Child child = talker().withFlags(FLAG).start();
        child.awaitSuccess();
        assertThat(child.errors()).isEmpty();
        assertThat(child.output()).containsExactly(Program.STARTING);
        assertThat(cluster.sharedFiles()).isEmpty();
    }

    @Test
    void aMissingFlagIsSpelledOut() throws Exception {
        assertEndsWith(talker(), "needs the JVM flag --add-opens java.base/jdk.internal.misc=ALL-UNNAMED");
    }

    @Test
    void onTheModulePathTheFlagsThatItAsksForAreEnough() throws Exception {
        assertEndsWith(modular(talker()), MODULE_FLAGS);
        modular(talker()).withFlags(MODULE_FLAGS.split(" ")).start().awaitSuccess();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void otherRailsNeedNoFlagAndLoadNoClassOfAeron(boolean modular) throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1,udp:127.0.0.1");
        Child child = (modular ? modular(talker()) : talker())
                .withFlags("-verbose:class")
                .start();
        child.awaitSuccess();
        assertThat(child.output())
                .anyMatch(line -> line.contains(" io.tocl.rail.tcp.TcpRail "))
                .noneMatch(line -> line.matches(".* (io.aeron|org.agrona|io.tocl.rail.aeron)\\..*"));
    }

    @Test
    void theFilesOfAKilledProcessAreReclaimed() throws Exception {
        cluster.allowUndelivered();
        Tocl tocl = cluster.join(Route.OTHER_HOST);
        List<Path> own = aeronFiles();
        Child victim =
                cluster.child(Route.OTHER_HOST, Echo.class).withFlags(FLAG).start("echo");
        Address echo = tocl.lookup("echo", PATIENCE);
        Mailbox me = tocl.enroll();
        Traffic.ping(me, echo, MIB, 1);
        assertThat(aeronFiles()).hasSize(2 * own.size());
        victim.kill();
        assertThatThrownBy(() -> me.receive(echo, TAG)).isInstanceOf(PeerLostException.class);
        until("its files are gone", () -> aeronFiles().equals(own));
    }

    @Test
    void aFullFileSystemGivesAnErrorThatNamesIt() throws Exception {
        List<String> smallTmpfs = List.of(
                "unshare",
                "--mount",
                "sh",
                "-c",
                "mount -t tmpfs -o size=64m tmpfs \"$0\" && exec \"$@\"",
                cluster.sharedMemory().toString());
        Needs.command(
                "root and unshare, to mount a tmpfs",
                Stream.concat(smallTmpfs.stream(), Stream.of("true")).toList());
        cluster.child(Route.OTHER_HOST, Filler.class)
                .withFlags(FLAG)
                .under(smallTmpfs)
                .start(cluster.sharedMemory())
                .awaitSuccess();
    }

    private static Tocl join(String host) {
        return Tocl.join(Cluster.NAME, Map.of("tocl.host", host));
    }

    private Child talker() throws IOException {
        return cluster.child(Route.OTHER_HOST, Talker.class);
    }

    private List<Path> aeronFiles() throws IOException {
        return cluster.sharedFiles().stream()
                .filter(file -> file.getFileName().toString().startsWith("tocl-aeron-"))
                .toList();
    }

    private static void assertEndsWith(Child child, String words) throws IOException {
        child.start();
        until("the child fails", () -> child.errors().size() > 1);
        assertThat(child.errors().getFirst()).contains("ToclException").endsWith(words);
    }

    /** Moves the library and its dependencies to the module path. */
    private static Child modular(Child child) {
        Predicate<String> library =
                entry -> entry.matches(".*(/target/(classes|[^/]*\\.jar)|/(aeron|agrona|jspecify)-[^/]*)");
        return child.withFlags(
                "--module-path", classPath(library),
                "--class-path", classPath(library.negate()),
                "--add-modules", "io.tocl.runtime");
    }

    private static String classPath(Predicate<String> filter) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(filter)
                .collect(Collectors.joining(File.pathSeparator));
    }
}
