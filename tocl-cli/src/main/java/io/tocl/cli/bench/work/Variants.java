package io.tocl.cli.bench.work;

import io.tocl.Mailbox;
import io.tocl.Tocl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * Further memberships of both ends, each with settings of its own. Settings that share a JVM share its compiled code
 * and can take turns round by round, so that a small difference between them shows. One thread uses it.
 */
final class Variants implements AutoCloseable {
    private static final Duration FLUSH_PATIENCE = Duration.ofSeconds(30);

    private final Side side;
    private final Lockstep steps;
    private final List<Tocl> members = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();

    Variants(Side side, Lockstep steps) {
        this.side = side;
        this.steps = steps;
    }

    /** Joins once more, as the other end does, and returns the line between the two. */
    Line open(Map<String, String> settings) throws InterruptedException {
        members.add(side.joinAgain(settings));
        Mailbox me = members.getLast().enroll();
        lines.add(steps.line(me, side.trade(me.address()), 1 - steps.rank()));
        return lines.getLast();
    }

    /** Returns a counter of the membership that was opened last. */
    long counter(String name) {
        return members.getLast().counters().getOrDefault(name, 0L);
    }

    /** Measures parts on these lines, and waits until either end may close them. */
    void measure(Collection<Lockstep.Part> parts) throws InterruptedException {
        steps.measure(parts);
        for (Line line : lines) {
            line.me.flush(FLUSH_PATIENCE);
        }
        steps.meet();
    }

    @Override
    public void close() {
        members.forEach(Tocl::close);
    }
}
