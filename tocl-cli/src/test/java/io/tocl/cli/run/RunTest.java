package io.tocl.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.cli.Shell;
import io.tocl.cli.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String ODD = "it's $(touch hacked) \"; 名 *";

    private static final String RING = """
            import io.tocl.*;
            void main(String[] arguments) throws Exception {
                try (Tocl tocl = Tocl.join("ring"); Mailbox me = tocl.enroll("rank-" + tocl.rank())) {
                    Address next = tocl.lookup("rank-" + (tocl.rank() + 1) % tocl.ranks(), Duration.ofSeconds(60));
                    me.send(next, tocl.rank(), new byte[0]);
                    try (Message message = me.receive(Address.ANY, Mailbox.ANY_TAG)) {
                        IO.println("from " + message.tag() + " " + List.of(arguments));
                    }
                }
            }
            """;

    /** Rank 1 fails if it is given a code. The others hold out even against SIGTERM. */
    private static final String STUBBORN = """
            void main(String[] arguments) throws Exception {
                if (arguments.length > 0 && System.getenv("TOCL_RANK").equals("1")) {
                    System.err.print("last words");
                    System.exit(Integer.parseInt(arguments[0]));
                }
                Runtime.getRuntime().addShutdownHook(new Thread(new Semaphore(0)::acquireUninterruptibly));
                System.err.println("waiting");
                new Semaphore(0).acquire();
            }
            """;

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void writePrograms() throws IOException {
        shell = new Shell(folder).with("LC_ALL", "C.UTF-8");
        Files.writeString(folder.resolve("Ring.java"), RING);
        Files.writeString(folder.resolve("Stubborn.java"), STUBBORN);
    }

    @Test
    void ranksFindEachOtherAndGetTheirArgumentsAsTyped() throws Exception {
        String out = shell.tocl("run", "-n", "3", "Ring.java", "--help", "--", "", "@x", ODD)
                .success();

        String arguments = " [--help, --, , @x, " + ODD + "]";
        assertThat(out.lines())
                .containsExactlyInAnyOrder("0| from 2" + arguments, "1| from 0" + arguments, "2| from 1" + arguments);
    }

    @Test
    void aClassAndAJarRunToo() throws Exception {
        Path classes = folder.resolve("classes");
        tool(
                "javac",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes.toString(),
                folder + "/Ring.java");
        tool("jar", "-c", "-e", "Ring", "-f", folder + "/my ring.jar", "-C", classes.toString(), ".");

        assertThat(shell.tocl("run", "-cp", "classes", "Ring").success()).isEqualTo("0| from 0 []\n");
        assertThat(shell.tocl("run", "my ring.jar").success()).isEqualTo("0| from 0 []\n");
    }

    @Test
    void theFirstFailureEndsAllAndGivesTheExitCode() throws Exception {
        Shell.Result result = shell.tocl("run", "-n", "2", "Stubborn.java", "42");

        assertThat(result.status()).isEqualTo(42);
        assertThat(result.err())
                .containsSubsequence("1| last words\n", "tocl: rank 1 on localhost ended with exit code 42");
        shell.assertNothingLeft();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noProcessOutlivesTheLauncher(boolean killed) throws Exception {
        Process launcher = shell.start("run", "-n", "2", "Stubborn.java");
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(shell.errors()).contains("0| waiting", "1| waiting"));
        List<ProcessHandle> started = launcher.descendants().toList();

        assertThat(
                        killed
                                ? launcher.toHandle().destroyForcibly()
                                : launcher.toHandle().destroy())
                .isTrue();

        assertThat(started).hasSize(3);
        await().atMost(PATIENCE)
                .until(() -> started.stream()
                        .allMatch(process -> process.info().command().isEmpty()));
    }

    @Test
    void aSecondHostIsReachedOverSsh() throws Exception {
        assumeTrue(Shell.canBuildLabs() && Programs.exists("/usr/sbin/sshd"), "needs root and openssh-server");
        Files.writeString(folder.resolve("hosts"), "localhost\nhost2\n");

        String out = shell.withSshToHost2("""
                TOCL_RAILS=tcp:10.77.1.0/24 "$1" run --hosts hosts --ssh-config config Ring.java "$2"
                """, ODD).success();

        assertThat(out.lines())
                .containsExactlyInAnyOrder("host1| 0| from 1 [" + ODD + "]", "host1| 1| from 0 [" + ODD + "]");
        assertThat(folder.resolve("hacked")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "Missing.java, no such file",
        "@Ring, no class name",
        "-n 0 Ring.java, -n",
        "-np 2 --hostfile missing Ring.java, cannot read the hosts",
        "--hosts missing Ring.java, cannot read the hosts"
    })
    void misuseGetsOneLine(String arguments, String words) throws Exception {
        assertThat(shell.tocl(("run " + arguments).split(" ", -1)).complaint(2)).contains(words);
    }

    private static void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
