package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Trial;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Network;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Crew;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where a peer's programs run: on the two hosts of a trial's lab if it has one, or else here. */
final class Stage implements AutoCloseable {
    static final int LEADER_HOST = 1;
    static final int FOLLOWER_HOST = 2;

    private final Crew crew = new Crew();
    private final @Nullable Network network;
    private @Nullable Lab lab;

    Stage(Trial trial) throws InterruptedException {
        network = trial.network().orElse(null);
    }

    Crew crew() {
        return crew;
    }

    /** Returns the lab of a trial that has links, and builds it first if need be. */
    Lab lab() throws InterruptedException {
        if (lab == null) {
            lab = Lab.open(Objects.requireNonNull(network));
        }
        return lab;
    }

    Child start(String name, int host, ProcessBuilder program) throws InterruptedException {
        return crew.startProgram(name, network == null ? program : lab().place(host, program));
    }

    /** Returns the interfaces that carry the messages, with commas between. */
    String devices() {
        return network == null
                ? "lo"
                : network.linkNumbers().mapToObj(Network::device).collect(Collectors.joining(","));
    }

    /** Returns the interface for a peer's own control traffic: the last link, since faults hit the first. */
    String controlDevice() {
        return network == null ? "lo" : Network.device(network.links().size());
    }

    /** Returns a host's address on {@link #controlDevice}. */
    String controlAddress(int host) {
        return network == null ? "127.0.0.1" : Network.address(network.links().size(), host);
    }

    @Override
    public void close() {
        crew.close();
        if (lab != null) {
            lab.close();
        }
    }
}
