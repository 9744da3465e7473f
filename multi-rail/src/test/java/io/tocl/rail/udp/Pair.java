package io.tocl.rail.udp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Two sides and the cables between them, in virtual time. */
final class Pair {
    static final long CALLER_TOKEN = 0x1234_5678_9abc_def1L;
    static final int FLOOR_BYTES = 548;
    static final long MS = 1_000_000;

    private static final long CALLED_TOKEN = 0x0fed_cba9_8765_4321L;
    private static final long PATIENCE_NS = 120_000 * MS;

    final Side caller;
    final Side called;
    long nowNs;

    Pair(long seed) {
        this(seed, 4 << 20, 1472);
    }

    Pair(long seed, int capacityBytes, int ceilingBytes) {
        SplittableRandom random = new SplittableRandom(seed);
        caller = new Side(
                new Terms(CALLER_TOKEN, CALLED_TOKEN, capacityBytes, FLOOR_BYTES, ceilingBytes, true),
                random,
                () -> nowNs);
        called = new Side(
                new Terms(CALLED_TOKEN, CALLER_TOKEN, capacityBytes, FLOOR_BYTES, ceilingBytes, false),
                random,
                () -> nowNs);
    }

    void bothCables(Consumer<Cable> change) {
        change.accept(caller.out);
        change.accept(called.out);
    }

    /** Sends from the caller, and returns the share of its cable's rate that the frames got. */
    double transfer(long bytes) {
        long startNs = nowNs;
        caller.quotaBytes += bytes;
        finish();
        return bytes / caller.out.bytesPerNs / (nowNs - startNs);
    }

    /** Runs until all that is to be sent has arrived. */
    void finish() {
        run(nowNs + PATIENCE_NS, this::isDone);
        assertThat(isDone()).as("all has arrived").isTrue();
    }

    void runFor(long durationNs) {
        run(nowNs + durationNs, () -> false);
    }

    private boolean isDone() {
        return caller.quotaBytes <= 0 && called.quotaBytes <= 0 && caller.awaitsNothing() && called.awaitsNothing();
    }

    private void run(long endNs, BooleanSupplier done) {
        while (nowNs < endNs) {
            step(caller, called);
            step(called, caller);
            if (done.getAsBoolean()) {
                return;
            }
            long nextNs = Math.min(nextNs(caller, called), nextNs(called, caller));
            assertThat(nextNs).as("a deadline, after a step has served it").isGreaterThanOrEqualTo(nowNs);
            // Datagrams that follow each other closely are read together.
            nowNs = Math.min(endNs, Math.max(nextNs, nowNs + 20_000));
        }
    }

    private void step(Side side, Side other) {
        if (!side.paused) {
            side.step(other, nowNs);
        }
    }

    private long nextNs(Side side, Side other) {
        return side.paused ? Long.MAX_VALUE : Math.min(side.session.deadlineNs(nowNs), other.out.nextNs());
    }
}
