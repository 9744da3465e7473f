package io.tocl.cli.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.cli.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the command as a user would. */
class LabTest {
    /** Defines {@code reaches ADDRESS}, which a refused connection proves, and {@code received}, a count of UDP datagrams. */
    private static final String PROBES = """
            reaches() { timeout 0.5 bash -c ": </dev/tcp/$1/9" 2>&1 | grep -q refused; }
            received() { awk '/^Udp: [0-9]/ { print $3 }' /proc/net/snmp; }
            export LC_ALL=C
            """;

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void openShell() throws IOException {
        shell = new Shell(folder);
    }

    @Test
    void eachHostHasItsNameAddressesAndSettings() throws Exception {
        String out = lab("--hosts 3 --links 1Gbit,unshaped --rails tcp,udp --mtu 1500,9000", """
                echo $(hostname) $LAB_HOST/$LAB_HOSTS $TOCL_HOST $TOCL_RAILS $(cat /sys/class/net/link?/mtu)
                until reaches host1 && reaches 10.77.2.2; do :; done
                tc qdisc show dev link1
                """)
                .success();

        assertThat(out.lines())
                .contains(
                        "host1| host1 1/3 host1 tcp:link1,udp:link2 1500 9000",
                        "host3| host3 3/3 host3 tcp:link1,udp:link2 1500 9000")
                .filteredOn(line -> line.matches("host.\\| qdisc tbf .* rate 1Gbit .*"))
                .hasSize(3);
        shell.assertNothingLeft();
    }

    @ParameterizedTest
    @CsvSource({"cut, up", "mute, up", "down, down"})
    void linkBreaksAndReturnsOnScheduleWhileTheOtherWorks(String fault, String state) throws Exception {
        Shell.Result result =
                lab("--links 1Gbit,1Gbit --at 0ms:" + fault + ":1,1500ms:restore:1 --every 2s", """
                ((LAB_HOST == 1)) || exit 0
                until ! reaches 10.77.1.2 && grep -qx %s /sys/class/net/link1/operstate && reaches 10.77.2.2; do :; done
                until reaches 10.77.1.2; do :; done
                """.formatted(state));

        assertThat(result.success()).isEmpty();
        assertThat(result.err()).contains("lab| " + fault + " link1 at host1");
    }

    @Test
    void lossDropsItsShareOfPackets() throws Exception {
        // With a fixed neighbour, no datagram waits for an address resolution that may itself be lost.
        String out = lab("--loss 25%", """
                if ((LAB_HOST == 1)); then
                  ip neighbour replace 10.77.1.2 lladdr 02:77:00:00:01:02 dev link1
                  for ((i = 0; i < 2000; i++)); do echo >/dev/udp/10.77.1.2/9; done
                  touch sent
                else
                  until [[ -e sent ]]; do sleep 0.05; done
                  received
                fi
                """).success();

        assertThat(Integer.parseInt(out.replace("host2|", "").strip())).isBetween(1350, 1650);
    }

    @Test
    void firstFailureEndsTheOthers() throws Exception {
        Shell.Result result = lab("--hosts 2", "((LAB_HOST == 1)) || exit 7; sleep 600");

        assertThat(result.complaint(1)).isEqualTo("tocl: host2 ended with status 7");
        shell.assertNothingLeft();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void leavesNothingWhenEnded(boolean killed) throws Exception {
        Process lab = start("--hosts 2", "setsid sleep 600 & echo $! >pid$LAB_HOST; touch up$LAB_HOST; wait");
        try {
            await().atMost(Duration.ofSeconds(90))
                    .until(() -> Files.exists(folder.resolve("up1")) && Files.exists(folder.resolve("up2")));
        } finally {
            var _ = killed ? lab.toHandle().destroyForcibly() : lab.toHandle().destroy();
        }

        assertThat(shell.finish(lab).err()).doesNotContain("\tat ");
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            for (String file : List.of("pid1", "pid2")) {
                String pid = Files.readString(folder.resolve(file)).strip();
                assertThat(Path.of("/proc", pid, "ns", "net")).doesNotExist();
            }
            shell.assertNothingLeft();
        });
    }

    @ParameterizedTest
    @CsvSource({"nft, nftables", "tc, iproute2"})
    void missingToolIsOneLine(String tool, String debianPackage) throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");
        shell.tocl("--help").success(); // builds, with every tool
        Path tools = Files.createDirectory(folder.resolve("tools"));
        for (String place : List.of("/usr/bin", "/usr/sbin", "/bin", "/sbin")) {
            try (Stream<Path> programs = Files.list(Path.of(place))) {
                for (Path program : programs.toList()) {
                    Path link = tools.resolve(program.getFileName());
                    if (!program.endsWith(tool) && !Files.isSymbolicLink(link)) {
                        Files.createSymbolicLink(link, program);
                    }
                }
            }
        }

        assertThat(shell.with("PATH", tools.toString()).tocl("lab", "true").complaint(1))
                .contains(tool + " is not installed", debianPackage);
    }

    @Test
    void withoutRootIsOneLine() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");
        shell.tocl("--help").success();

        assertThat(shell.under("unshare", "--map-user=1000").tocl("lab", "true").complaint(1))
                .contains("needs root");
    }

    @Test
    void missingCommandIsOneLine() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");

        assertThat(shell.tocl("lab", "no-such-program").complaint(2)).contains("no-such-program");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --links 1Gbit                         | COMMAND
            --links 100 true                      | not a rate
            --links 1GB true                      | not a rate
            --loss 0.01 true                      | 0.5%
            --links 1G,1G,1G --loss 1%,2% true    | one for each
            --rails tcp:eth0 true                 | no address
            --hosts 1 true                        | from 2 to 32
            --at 1s:cut:2 true                    | the last link is 1
            --at 1s:snip:1 true                   | cut, mute, down, restore
            --at 2s:cut:1 --every 1s true         | longer
            """)
    void misuseIsOneLine(String arguments, String complaint) throws Exception {
        assertThat(shell.tocl(("lab " + arguments).split(" +", -1)).complaint(2))
                .contains(complaint);
    }

    private Shell.Result lab(String options, String script) throws IOException, InterruptedException {
        return shell.finish(start(options, script));
    }

    private Process start(String options, String script) throws IOException, InterruptedException {
        assumeTrue(Shell.canBuildLabs(), "needs root, for network namespaces");
        List<String> arguments = new ArrayList<>(List.of(("lab " + options).split(" ", -1)));
        arguments.addAll(List.of("bash", "-c", PROBES + script));
        return shell.start(arguments.toArray(String[]::new));
    }
}
