package io.tocl.cli.lab;

import java.util.List;

/** Makes the links of a lab with iproute2: a cable between two hosts, or a bridge in a switch for more. */
final class Wiring {
    /** Room for two of the kernel's offloaded packets, which a smaller bucket would make it cut up. */
    private static final long USUAL_BURST_BYTES = 128 << 10;

    private static final int ETHERNET_HEADER_BYTES = 14;

    private final Namespace namespace;
    private final StringBuilder devices = new StringBuilder();
    private final StringBuilder queues = new StringBuilder();

    /** Unless the two ends of a veth differ in their index, the kernel takes up to a second to see a change of state. */
    private int nextIndex = 1000;

    private Wiring(Namespace namespace) {
        this.namespace = namespace;
    }

    /** Joins two hosts directly, which costs less CPU than a switch. */
    static void cable(Network network, List<Namespace> hosts) throws InterruptedException {
        Wiring first = new Wiring(hosts.getFirst());
        network.linkNumbers().forEach(link -> first.pair(Network.device(link), link, hosts.getLast()));
        first.apply();
        plugIn(network, hosts);
    }

    /** Joins hosts through a switch, whose ports are shaped too, so that many senders cannot exceed a host's rate. */
    static void star(Network network, List<Namespace> hosts, Namespace center) throws InterruptedException {
        Wiring wiring = new Wiring(center);
        network.linkNumbers().forEach(link -> {
            String bridge = "bridge" + link;
            wiring.devices.append("link add " + bridge + " up type bridge\n");
            for (int host = 1; host <= hosts.size(); host++) {
                String port = Network.device(link) + Network.hostName(host);
                wiring.pair(port, link, hosts.get(host - 1));
                wiring.raise(port, network.link(link), "master " + bridge);
            }
        });
        wiring.apply();
        plugIn(network, hosts);
    }

    private static void plugIn(Network network, List<Namespace> hosts) throws InterruptedException {
        for (int host = 1; host <= hosts.size(); host++) {
            Wiring wiring = new Wiring(hosts.get(host - 1));
            for (int link = 1; link <= network.links().size(); link++) {
                String device = Network.device(link);
                wiring.devices.append("address add " + Network.address(link, host) + "/24 dev " + device + "\n");
                wiring.raise(device, network.link(link), "address " + Network.hardwareAddress(link, host));
            }
            wiring.apply();
        }
    }

    private void pair(String near, int link, Namespace far) {
        devices.append("link add " + near + " index " + nextIndex++ + " type veth peer name " + Network.device(link)
                + " netns " + far.id() + "\n");
    }

    private void raise(String device, Link link, String options) {
        // An offloaded packet crosses a veth whole, and so would be lost whole, with up to 64 KiB in it.
        String offload = link.lossPerMillion() > 0 ? " gso_max_segs 1" : "";
        devices.append("link set " + device + " " + options + " mtu " + link.mtuBytes() + offload + "\n");
        devices.append("link set " + device + " up\n");
        if (link.bitsPerSecond() != Link.UNSHAPED) {
            queues.append("qdisc add dev " + device + " root tbf rate " + link.bitsPerSecond() + "bit burst "
                    + burstBytes(link) + " latency 10ms\n");
        }
    }

    /** A bucket holds from 0.5 ms of the rate, which the timers need, to 12 ms; and always some whole packets. */
    private static long burstBytes(Link link) {
        long bytesPerSecond = link.bitsPerSecond() / Byte.SIZE;
        long burst = Math.clamp(USUAL_BURST_BYTES, bytesPerSecond / 2000, bytesPerSecond * 12 / 1000);
        return Math.max(burst, 4L * (link.mtuBytes() + ETHERNET_HEADER_BYTES));
    }

    private void apply() throws InterruptedException {
        namespace.run(devices.toString(), "ip", "-batch", "-");
        if (!queues.isEmpty()) {
            namespace.run(queues.toString(), "tc", "-batch", "-");
        }
    }
}
