package io.tocl.benchmarks.contender;

import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the peers' drivers share. */
final class Peers {
    /** How long a peer is given after a link has broken: the time of some 35 messages on the link that is left. */
    static final Duration AFTER_FAULT = Duration.ofSeconds(5);

    private Peers() {}

    /** A C program has no code to compile as it runs; it only has to connect and to touch its memory. */
    static Duration nativeWarmup(Pace pace) {
        return pace.warmup().dividedBy(4);
    }

    static Failure cannot(Contender peer, Trial trial) {
        return new Failure(peer.name() + " has no counterpart of '" + trial + "'");
    }

    /** Returns the outcome for a peer that went silent or failed after a link broke. */
    static NoFigure stoppedBy(Failure failure) {
        return new NoFigure(
                failure instanceof Child.Silent ? "no end in " + AFTER_FAULT.toSeconds() + " s" : "ends in an error");
    }

    static List<String> words(Object... values) {
        return new ArrayList<>(Arrays.stream(values).map(Object::toString).toList());
    }
}
