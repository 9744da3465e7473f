package io.tocl.cli.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The loss and the cuts of a lab's links. Packets are dropped with nftables where they arrive, since a sender would
 * be told of a drop on its own host. One thread uses it.
 */
final class Faults {
    private final Network network;
    private final List<Namespace> hosts;
    private final Map<End, Action> states = new HashMap<>();

    /** The rules that each host has now. */
    private final List<String> loaded;

    private record End(int link, int host) {}

    Faults(Network network, List<Namespace> hosts) {
        this.network = network;
        this.hosts = hosts;
        loaded = new ArrayList<>(Collections.nCopies(network.hosts(), ""));
    }

    /** Changes a host's end of a link. It does not work in between, when one fault follows another. */
    void apply(Action action, int link, int host) throws InterruptedException {
        Action before = states.put(new End(link, host), action);
        if (action == Action.DOWN) {
            setDevice(link, host, "down");
        }
        load();
        if (before == Action.DOWN && action != Action.DOWN) {
            setDevice(link, host, "up");
        }
    }

    /** Replaces the rules of each host where they have changed, in one transaction. */
    void load() throws InterruptedException {
        for (int host = 1; host <= network.hosts(); host++) {
            String rules = rules(host);
            if (!rules.equals(loaded.set(host - 1, rules))) {
                String table = "table inet lab\ndelete table inet lab\ntable inet lab {\nchain arrive {\n"
                        + "type filter hook prerouting priority raw\n" + rules + "}\n}\n";
                hosts.get(host - 1).run(table, "nft", "-f", "-");
            }
        }
    }

    private String rules(int receiver) {
        StringBuilder rules = new StringBuilder();
        for (int link = 1; link <= network.links().size(); link++) {
            String arrives = "iifname \"" + Network.device(link) + "\" ";
            for (int host = 1; host <= network.hosts(); host++) {
                Action state = states.get(new End(link, host));
                if (host == receiver && state == Action.CUT) {
                    rules.append(arrives + "drop\n");
                } else if (host != receiver && (state == Action.CUT || state == Action.MUTE)) {
                    rules.append(arrives + "ether saddr " + Network.hardwareAddress(link, host) + " drop\n");
                }
            }
            int loss = network.link(link).lossPerMillion();
            if (loss > 0) {
                rules.append(arrives + "numgen random mod 1000000 < " + loss + " drop\n");
            }
        }
        return rules.toString();
    }

    private void setDevice(int link, int host, String state) throws InterruptedException {
        hosts.get(host - 1).run("link set " + Network.device(link) + " " + state + "\n", "ip", "-batch", "-");
    }
}
