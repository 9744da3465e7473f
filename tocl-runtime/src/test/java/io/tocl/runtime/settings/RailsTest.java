package io.tocl.runtime.settings;

import static io.tocl.runtime.settings.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tocl.rail.emulated.Emulation;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of addresses among made-up interfaces. Nothing is opened. */
class RailsTest {
    private static final Nic LOOPBACK = new Nic("lo", true, true, addresses("::1 127.0.0.1"));
    private static final Nic UNCONFIGURED = new Nic("veth0", true, false, addresses("fe80::9"));
    private static final List<Nic> NICS = List.of(
            LOOPBACK,
            new Nic("eth0", true, false, addresses("fe80::1 2001:db8::1 192.0.2.1")),
            new Nic("eth1", false, false, addresses("198.51.100.1")),
            new Nic("ib0", true, false, addresses("fe80::2 2001:db8:1::2")),
            UNCONFIGURED);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        auto                        | 192.0.2.1 2001:db8:1::2
        tcp:auto                    | 192.0.2.1 2001:db8:1::2
        TCP: eth0 , tcp:lo          | 192.0.2.1 127.0.0.1
        tcp:127.0.0.2,tcp:127.0.0.2 | 127.0.0.2 127.0.0.2
        tcp:2001:db8::1,tcp:[::1]   | 2001:db8::1 ::1
        tcp:eth1,tcp:198.51.0.0/16  | 198.51.100.1 198.51.100.1
        tcp:192.0.2.0/25            | 192.0.2.1
        tcp:2001:db8:1::/48         | 2001:db8:1::2
        """)
    void railsResolveToAddresses(String text, String expected) {
        assertThat(resolve(text, NICS)).isEqualTo(addresses(expected));
    }

    @Test
    void autoFallsBackToLoopback() {
        assertThat(resolve("auto", List.of(LOOPBACK, UNCONFIGURED))).isEqualTo(addresses("127.0.0.1"));
        assertThat(resolve("auto", List.of(new Nic("lo", true, true, addresses("::1")))))
                .isEqualTo(addresses("::1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        tpc:eth0           | mean 'tcp:eth0'
        eth0               | kind:where
        tcp:eth0,          | kind:where
        tcp:eht0           | mean 'eth0'
        tcp:localhost      | host names are not looked up
        tcp:192.0.2        | is no address
        tcp:198.51.100.2   | not an address of this machine
        tcp:0.0.0.0        | 192.0.2.1
        tcp:192.0.2.128/25 | no address in
        tcp:192.0.2.0/33   | is no subnet
        """)
    void aBadRailIsRefused(String text, String words) {
        assertRefused(() -> resolve(text, NICS), "tocl.rails", words);
    }

    @Test
    void optionsBelongToEachRailOfTheirEntry() {
        String text = "auto;Rate=1.5Gbit/s; delay = 250us,tcp:::1;loss=0.5%;weight=3";
        assertThat(Rails.resolve(new Value(Key.RAILS, text, "a test"), NICS))
                .extracting(RailSetting::weight, RailSetting::emulation)
                .containsExactly(
                        tuple(1, new Emulation(1_500_000_000, 250_000, 0)),
                        tuple(1, new Emulation(1_500_000_000, 250_000, 0)),
                        tuple(3, new Emulation(0, 0, 0.005)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                  | name=value
        rtae=1Gbit          | mean 'rate'
        rate=100            | no unit
        rate=100MB          | Mbit
        rate=0              | at least 64kbit
        delay=2s            | at most 1s
        loss=0.01           | as in 0.5%
        loss=51%            | to 50%
        port=0              | from 1 to 65535
        port=7001-7000      | from 7001
        port=7000-          | no last port
        weight=0            | from 1
        weight=1.5          | whole number
        mtu=100             | from 576
        mtu=9000            | udp rails only
        delay=1ms;delay=2ms | twice
        """)
    void aBadOptionIsRefused(String options, String words) {
        assertRefused(() -> resolve("tcp:eth0;" + options, NICS), "tocl.rails", words);
    }

    @Test
    void aUdpRailTakesAnMtu() {
        assertThat(Rails.resolve(new Value(Key.RAILS, "udp:eth0;mtu=9000", "a test"), NICS))
                .extracting(RailSetting::kind, RailSetting::mtuBytes)
                .containsExactly(tuple("udp", 9000));
    }

    @Test
    void thereAreAtMostSixteen() {
        assertThat(resolve("tcp:lo,".repeat(15) + "tcp:lo", NICS)).hasSize(16);
        assertRefused(() -> resolve("tcp:lo,".repeat(16) + "tcp:lo", NICS), "at most 16");
    }

    @Test
    void thisMachinesLoopbackIsFoundBySubnet() {
        assertThat(resolve("tcp:127.0.0.0/8", null)).singleElement().matches(InetAddress::isLoopbackAddress);
    }

    private static List<InetAddress> resolve(String text, List<Nic> nics) {
        return Rails.resolve(new Value(Key.RAILS, text, "a test"), nics).stream()
                .map(RailSetting::address)
                .toList();
    }

    private static List<InetAddress> addresses(String literals) {
        return Stream.of(literals.split(" ", -1)).map(InetAddress::ofLiteral).toList();
    }
}
