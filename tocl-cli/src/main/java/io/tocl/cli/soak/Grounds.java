package io.tocl.cli.soak;

import io.tocl.cli.lab.Action;
import io.tocl.cli.lab.Lab;
import io.tocl.cli.lab.Link;
import io.tocl.cli.lab.Network;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The two hosts of a soak, with a rail of each kind between them: those of a lab, or else played over loopback. */
final class Grounds implements AutoCloseable {
    static final List<String> RAILS = List.of("tcp", "udp", "aeron");

    private static final int LINK_MBIT = 1000;

    private final @Nullable Lab lab;

    Grounds(boolean inLab) throws InterruptedException {
        List<Link> links = RAILS.stream().map(Link.ofMbit(LINK_MBIT)::carrying).toList();
        lab = inLab ? Lab.open(new Network(2, links)) : null;
    }

    boolean canCut() {
        return lab != null;
    }

    ProcessBuilder place(int host, ProcessBuilder program) throws InterruptedException {
        if (lab != null) {
            return lab.place(host, program);
        }
        program.environment().put("TOCL_HOST", Network.hostName(host));
        program.environment()
                .put(
                        "TOCL_RAILS",
                        RAILS.stream().map(kind -> kind + ":127.0.0.1").collect(Collectors.joining(",")));
        return program;
    }

    void apply(Action action, int link, int host) throws InterruptedException {
        if (lab != null) {
            lab.apply(action, link, host);
        }
    }

    @Override
    public void close() {
        if (lab != null) {
            lab.close();
        }
    }
}
