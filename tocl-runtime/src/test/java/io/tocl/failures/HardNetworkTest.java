package io.tocl.failures;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Recorder;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Networks that the kernel breaks or narrows. Each child has a network namespace, and plays two hosts inside it. */
class HardNetworkTest {
    private static final String LOOPBACK = "ip link set lo up";

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Drops the packets of each rail in turn, in the middle of a stream of short and long messages. */
    public static final class Outage implements Program {
        @Override
        public void run(Tocl here, List<String> arguments) throws Exception {
            Tocl there = joinAsOtherHost();
            Mailbox sender = here.enroll();
            Mailbox receiver = there.enroll();
            for (int rail = 0; rail < 2; rail++) {
                awaitUse(there, rail, sender, receiver);
                List<Transfer<Void>> sends = new ArrayList<>();
                for (int i = 0; i < 12; i++) {
                    sends.add(sender.sendAsync(receiver.address(), TAG, nativePayload(i, i % 2 == 0 ? MIB : SMALL)));
                }
                // The sender has the lower addresses: 127.0.R.1 against 127.0.R.2.
                nft("add table ip cut; add chain ip cut in { type filter hook input priority 0; }; add rule ip cut in "
                        + arguments.getFirst().replace("R", Integer.toString(rail)) + " drop");
                for (int i = 0; i < sends.size(); i++) {
                    assertNext(receiver, i, i % 2 == 0 ? MIB : SMALL);
                    sends.get(i).await(PATIENCE);
                }
                Traffic.exchange(sender, receiver);
                nft("delete table ip cut");
            }
            awaitUse(there, 1, sender, receiver);
            assertEmpty(sender, receiver);
            assertThat(counter(here, "rails.stalls")).isPositive();
            assertThat(counter(here, "peers.lost")).isZero();
        }

        private static Tocl joinAsOtherHost() {
            String rails = System.getenv("TOCL_RAILS").replace(".1;", ".2;");
            return Tocl.join(Cluster.NAME, Map.of("tocl.host", "other", "tocl.rails", rails));
        }

        private static void awaitUse(Tocl there, int rail, Mailbox sender, Mailbox receiver) {
            String received = "rail." + rail + ".received.bytes";
            until("rail " + rail + " carries its share", () -> {
                long before = counter(there, received);
                Traffic.pass(sender, receiver, MIB);
                return counter(there, received) - before > MIB / 4;
            });
        }

        private static void nft(String commands) throws IOException, InterruptedException {
            assertThat(new ProcessBuilder("nft", commands).inheritIO().start().waitFor())
                    .isZero();
        }
    }

    /** Exchanges messages on each of its rails, whose number is the argument. */
    public static final class Exchange implements Program {
        @Override
        public void run(Tocl here, List<String> arguments) throws Exception {
            Mailbox sender = here.enroll();
            Mailbox receiver =
                    Tocl.join(Cluster.NAME, Map.of("tocl.host", "other")).enroll();
            int rails = Integer.parseInt(arguments.getFirst());
            assertThat(here.counters()).doesNotContainKey("rail." + rails + ".port");
            for (int rail = 0; rail < rails; rail++) {
                Transfer<Void> send = sender.sendPinnedAsync(receiver.address(), TAG, nativePayload(rail, MIB), rail);
                assertNext(receiver, rail, MIB);
                send.await(PATIENCE);
                assertThat(counter(here, "rail." + rail + ".paths")).isOne();
            }
            Traffic.exchange(sender, receiver);
        }
    }

    /** Sends to a name that lives outside its namespace. */
    public static final class Stranded implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox sender = tocl.enroll();
            Address outside = tocl.lookup("outside", PATIENCE);
            assertRefused(() -> sender.send(outside, TAG, nativePayload(1, MIB)), "tocl.rails", "loopback");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "tcp, tcp, ip daddr 127.0.R.0/24",
        "tcp, udp, ip daddr 127.0.R.2",
        "udp, tcp, ip daddr 127.0.R.1",
    })
    void aRailThatDropsEverythingLosesNothingAndIsUsedAgain(String first, String second, String packets)
            throws Exception {
        cluster.set("tocl.rails", first + ":127.0.0.1;rate=100Mbit," + second + ":127.0.1.1;rate=100Mbit");
        isolated(Outage.class, LOOPBACK + " && nft list ruleset").start(packets).awaitSuccess();
    }

    /** Has an outage while the flight recorder runs. */
    public static final class RecordedOutage implements Program {
        @Override
        public void run(Tocl here, List<String> arguments) throws Exception {
            try (Recorder recorder = new Recorder()) {
                new Outage().run(here, arguments);
                assertThat(recorder.eventsAbout(Address.ANY))
                        .anyMatch(event -> event.matches("Stall [01] nothing is acknowledged"))
                        .anyMatch(event -> event.matches("Failover [01] .*"));
            }
        }
    }

    @Test
    void aFailoverIsRecorded() throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1;rate=100Mbit,tcp:127.0.1.1;rate=100Mbit");
        isolated(RecordedOutage.class, LOOPBACK).start("ip daddr 127.0.R.0/24").awaitSuccess();
    }

    @Test
    void aPathWithASmallMtuAndSmallSocketBuffersWorks() throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1,udp:127.0.0.1");
        String narrow = " && ip route replace local 127.0.0.1 dev lo table local mtu lock 1000"
                + " && echo 4096 16384 212992 >/proc/sys/net/ipv4/tcp_wmem"
                + " && echo 4096 65536 212992 >/proc/sys/net/ipv4/tcp_rmem";
        isolated(Exchange.class, LOOPBACK + narrow).start(2).awaitSuccess();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"auto | 2", "tcp:left,udp:fd00:2::/64,tcp:::1 | 3"})
    void aNetworkWithOnlyIpv6Works(String rails, int count) throws Exception {
        cluster.set("tocl.rails", rails);
        String ipv6 = " && ip address flush dev lo scope host to 127.0.0.0/8 && ip link add left type veth peer right"
                + " && ip link set left up && ip link set right up"
                + " && ip address add fd00:1::1/64 dev left nodad && ip address add fd00:2::1/64 dev right nodad";
        isolated(Exchange.class, LOOPBACK + ipv6).start(count).awaitSuccess();
    }

    @Test
    void aPeerThatAnnouncesOnlyLoopbackGivesAnErrorThatNamesTheSetting() throws Exception {
        cluster.join(Route.OTHER_HOST).enroll("outside");
        isolated(Stranded.class, LOOPBACK).start().awaitSuccess();
    }

    private Child isolated(Class<? extends Program> program, String setUp) throws IOException, InterruptedException {
        List<String> wrapper = List.of("unshare", "--net", "sh", "-c", setUp + " && exec \"$@\"", "sh");
        Needs.command(
                "iproute2, nftables, and the right to make a network namespace",
                Stream.concat(wrapper.stream(), Stream.of("true")).toList());
        return cluster.child(Route.OTHER_HOST, program).under(wrapper);
    }
}
