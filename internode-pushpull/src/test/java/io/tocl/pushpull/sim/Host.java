package io.tocl.pushpull.sim;

import static io.tocl.pushpull.sim.Letter.check;

import io.tocl.pushpull.Endpoint;
import io.tocl.pushpull.Terms;
import io.tocl.spi.Block;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A process: it drives its endpoint as the runtime does, hands it letters, and checks the order of what arrives. */
final class Host implements LinkListener {
    final Endpoint endpoint;
    final Terms terms;
    /** The letters that the other host has handed over, and that are yet to arrive here. */
    final ArrayDeque<Letter> expected = new ArrayDeque<>();

    final Set<Span> returnedSources = new HashSet<>();
    Host other;
    /** How its link has ended, or null. */
    String loss;

    private final SpinLock lock = new SpinLock();
    private final ArrayDeque<Letter> backlog = new ArrayDeque<>();
    private final ArrayDeque<Runnable> deferred = new ArrayDeque<>();
    private final World world;
    /** Hosts do not agree on the time, and a clock may wrap. */
    private final long originNs;

    private int freezes;
    private long alarmNs = Long.MAX_VALUE;
    private long mostPushedBytes;

    Host(World world, Terms terms) {
        this.world = world;
        this.terms = terms;
        originNs = world.chance(0.2) ? Long.MAX_VALUE - world.spread(1, Clock.SECOND) : world.random.nextLong();
        endpoint = new Endpoint(terms, this, () -> {}, nowNs());
    }

    long nowNs() {
        return originNs + world.clock.nowNs();
    }

    long counter(String name) {
        Map<String, Long> counters = new HashMap<>();
        terms.tally().count(counters);
        return counters.get(name);
    }

    /** Does something as soon as the process runs, and sends what comes of it. */
    void act(Runnable action) {
        if (freezes > 0 || !deferred.isEmpty()) {
            deferred.addLast(action);
        } else {
            perform(action);
        }
    }

    void freeze(long durationNs) {
        freezes++;
        world.clock.in(durationNs, () -> {
            freezes--;
            while (freezes == 0 && !deferred.isEmpty()) {
                perform(deferred.removeFirst());
            }
        });
    }

    void send(Letter letter) {
        act(() -> {
            backlog.addLast(letter);
            if (backlog.size() == 1) {
                onRoom();
            }
        });
    }

    @Override
    public SpinLock lock() {
        return lock;
    }

    @Override
    public void onMessage(long source, long target, int tag, MemorySegment buffer, long offset, int length) {
        next(source, target, tag, length).arriveWhole(buffer.asSlice(offset, length));
    }

    @Override
    public void onBlock(long source, long target, int tag, Block block, long length) {
        throw new AssertionError("a block has crossed hosts");
    }

    @Override
    public Landing onOffer(long source, long target, int tag, long length, boolean confirmed, Incoming data) {
        return next(source, target, tag, length).arriveOffered(confirmed, data);
    }

    @Override
    public void onRoom() {
        while (!backlog.isEmpty() && backlog.getFirst().handOver(endpoint)) {
            other.expected.addLast(backlog.removeFirst());
        }
    }

    @Override
    public void onLost(String how) {
        check(loss == null, "a link ends twice");
        loss = how;
    }

    private Letter next(long source, long target, int tag, long length) {
        Letter letter = expected.pollFirst();
        check(loss == null, "a message arrives after the end of its link");
        check(letter != null && letter.hasEnvelope(source, target, tag, length), "a message arrives out of order");
        return letter;
    }

    private void perform(Runnable action) {
        action.run();
        if (endpoint.transmit(nowNs())) {
            world.clock.in(Clock.US, () -> act(() -> {}));
        }
        mostPushedBytes = Math.max(mostPushedBytes, terms.pushed().capacityBytes());
        check(terms.pushed().reservedBytes() <= mostPushedBytes, "the pushed buffer overflows");
        long dueNs = world.clock.nowNs() + Math.max(Clock.US, endpoint.deadlineNs() - nowNs());
        if (dueNs < alarmNs && !endpoint.isEnded()) {
            alarmNs = dueNs;
            world.clock.in(dueNs - world.clock.nowNs(), () -> act(() -> ring(dueNs)));
        }
    }

    private void ring(long dueNs) {
        if (dueNs == alarmNs) {
            alarmNs = Long.MAX_VALUE;
            if (!endpoint.isEnded() && !endpoint.advance(nowNs())) {
                endpoint.end("has been silent");
            }
        }
    }
}
