package io.tocl.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.cli.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** {@code ps}, {@code top} and {@code doctor}, run against processes of the test's own JVM. */
class InspectTest {
    private static final String ODD = "o'dd \"$x\" \\ \u001b[2J\n\u202e 名";

    @TempDir
    Path folder;

    private final List<Tocl> members = new ArrayList<>();
    private Shell shell;

    @BeforeEach
    void shareADirectory() throws IOException {
        shell = new Shell(folder)
                .with("TOCL_DIRECTORY", folder.resolve("directory").toString())
                .with("TOCL_HOST", "near");
    }

    @AfterEach
    void leave() {
        for (Tocl member : members) {
            try {
                member.close();
            } catch (ToclException undelivered) {
                // The traffic was stopped at no particular point.
            }
        }
    }

    @Test
    void psListsTheTreeWithNamesAsText() throws Exception {
        Mailbox odd = join("near", "role=front").enroll(ODD, Map.of("note", ODD));
        join("far", "role=back").enroll("shard", Map.of("part", "1"));

        JsonNode all = shell.tocl("ps", "--json").json();
        assertThat(all.valueStream().map(line -> line.get("kind").asString()))
                .containsExactly("host", "process", "mailbox", "host", "process", "mailbox");
        assertThat(all.get(5).get("name").asString()).isEqualTo(ODD);
        assertThat(all.get(5).get("attributes").get("note").asString()).isEqualTo(ODD);
        assertThat(all.get(5).get("address").asString()).isEqualTo(odd.address().toString());

        String front = shell.tocl("ps", "--where", "role=front").success();
        assertThat(front.lines()).hasSize(4);
        assertThat(front).contains("host near", "名").doesNotContain("\u001b", "\u202e", "shard");
        assertThat(shell.tocl("ps", "--cluster", "other").err()).contains("nothing is in the cluster 'other'");
    }

    @Test
    void topShowsRatesByPeerAndRailAndTheDepthOfQueues() throws Exception {
        Tocl from = join("near", "role=front");
        Tocl to = join("far \"\\", "role=back");
        Mailbox sender = from.enroll();
        Mailbox receiver = to.enroll();
        sender.send(to.enroll().address(), 0, new byte[1000]);
        JsonNode rates;
        try (ExecutorService traffic = Executors.newCachedThreadPool()) {
            var _ = traffic.submit(() -> {
                while (true) {
                    sender.send(receiver.address(), 0, new byte[100]);
                    receiver.receive(Address.ANY, 0).close();
                    Thread.sleep(1); // leaves the cores to the command
                }
            });
            try {
                rates = shell.tocl("top", "--json", "--interval", "300ms", "--wait", "30s")
                        .json();
            } finally {
                traffic.shutdownNow();
            }
        }

        assertThat(rates.get("peers")).hasSize(2);
        JsonNode flow = rowOf(rates.get("peers"), from);
        assertThat(flow.get("path").asString()).isEqualTo("rails");
        assertThat(flow.get("messagesPerSecond").asDouble()).isPositive();
        assertThat(flow.get("bytesPerSecond").asDouble()).isPositive();
        assertThat(rowOf(rates.get("rails"), to).get("receivedBytesPerSecond").asDouble())
                .isPositive();
        assertThat(rowOf(rates.get("processes"), to).get("queuedBytes").asLong())
                .isGreaterThan(1000);

        assertThat(shell.tocl("top", "--prometheus", "--wait", "30s").success().lines())
                .allMatch(line -> line.matches("tocl_\\w+\\{(\\w+=\"([^\"\\\\]|\\\\.)*\",?)+} -?\\d+"))
                .anyMatch(line -> line.matches("tocl_rail_sent_bytes\\{.*host=\"near\".*rail=\"0\"} [1-9]\\d*"))
                .filteredOn(line -> line.startsWith("tocl_up{") && line.endsWith(" 1"))
                .hasSize(2);
        assertThat(shell.tocl("top", "--once", "--interval", "1ms", "--where", "role=front")
                        .success())
                .contains("near/" + ProcessHandle.current().pid(), "credit stalls", "retransmissions");
    }

    @Test
    void doctorFindsNothingBrokenInASoundCluster() throws Exception {
        join("near", "role=front");
        join("far", "role=back");

        String findings = shell.tocl("doctor", "--wait", "30s").success();

        assertThat(findings)
                .contains("JDK", "native access is on", "shared memory: ", "cross-space copy from near/")
                .containsPattern("ok +rail 0 to far/\\d+: carries a large message")
                .doesNotContain("broken");
    }

    @Test
    void doctorNamesABadSettingAndItsFix() throws Exception {
        Shell.Result result = shell.with("TOCL_WAIT", "spinn").tocl("doctor");
        assertThat(result.status()).isOne();
        assertThat(result.out())
                .containsPattern("broken +cluster: tocl.wait = 'spinn'")
                .contains("fix: ");
    }

    @Test
    void doctorSaysWhatLimitsANarrowNetworkAndWhichRailIsCut() throws Exception {
        assumeTrue(Shell.canBuildLabs(), "needs the right to make a network namespace");
        Path script = Files.writeString(folder.resolve("narrow"), """
                set -e
                ip link set lo up
                echo 4096 16384 212992 >/proc/sys/net/ipv4/tcp_wmem
                nft 'add table ip t; add chain ip t in { type filter hook input priority 0; }'
                nft 'add rule ip t in ip daddr 127.0.1.1 meta length > 1000 drop'
                nft 'add rule ip t in ip daddr 127.0.2.1 drop'
                TOCL_HOST=far "$1" recv idle &
                trap "kill $!; wait" EXIT
                until "$1" ps 2>/dev/null | grep -q idle; do kill -0 $!; done
                "$@"
                """);

        Shell.Result result = shell.with("TOCL_RAILS", "tcp:127.0.0.1,udp:127.0.1.1,tcp:127.0.2.1")
                .under("unshare", "--net", "bash", script.toString())
                .tocl("doctor", "--json");

        assertThat(result.status()).as(result.err()).isOne();
        List<String> findings = JsonMapper.shared()
                .readTree(result.out())
                .valueStream()
                .map(JsonNode::toString)
                .toList();
        assertThat(findings)
                .anyMatch(line -> line.matches(".*slow.*socket buffers, rail 0.*208 KiB.*sysctl net.ipv4.tcp_rmem.*"))
                .anyMatch(line -> line.matches(".*ok.*rail 1 to far.*"))
                .anyMatch(line -> line.matches(".*slow.*MTU, rail 1.*limits datagrams to [5-9]\\d\\d of 1472.*"))
                .anyMatch(line -> line.matches(".*broken.*rail 2 to far.*127.0.2.1.*firewall.*"));
    }

    private Tocl join(String host, String attributes) {
        Tocl member = Tocl.join(
                "default",
                Map.of(
                        "tocl.directory",
                        folder.resolve("directory").toString(),
                        "tocl.shm.dir",
                        folder.resolve("shm").toString(),
                        "tocl.host",
                        host,
                        "tocl.process.attributes",
                        attributes));
        members.add(member);
        return member;
    }

    private static JsonNode rowOf(JsonNode table, Tocl process) {
        String id = Long.toHexString(process.address().process());
        return table.valueStream()
                .filter(row -> row.get("process").asString().equals(id))
                .findFirst()
                .orElseThrow();
    }
}
