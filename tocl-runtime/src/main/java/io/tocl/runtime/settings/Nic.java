package io.tocl.runtime.settings;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;

/** A network interface, as far as the choice of rails needs it. */
record Nic(String name, boolean up, boolean loopback, List<InetAddress> addresses) {
    /** Lists this machine's interfaces in the system's order. This sends nothing. */
    static List<Nic> ofThisMachine() throws IOException {
        TreeMap<Integer, Nic> byIndex = new TreeMap<>();
        for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
            List<InetAddress> addresses = new ArrayList<>();
            for (InetAddress address : Collections.list(each.getInetAddresses())) {
                // The JDK gives every IPv6 address a scope, which means nothing to another host.
                addresses.add(address.isLinkLocalAddress() ? address : InetAddress.getByAddress(address.getAddress()));
            }
            try {
                byIndex.put(each.getIndex(), new Nic(each.getName(), each.isUp(), each.isLoopback(), addresses));
            } catch (IOException removed) {
                // Containers come and go, and their interfaces with them.
            }
        }
        return List.copyOf(byIndex.values());
    }
}
