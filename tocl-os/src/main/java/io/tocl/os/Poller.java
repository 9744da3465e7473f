package io.tocl.os;

import io.tocl.spi.SpinLock;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the work of one process: in hot sources, which it asks directly, in watched channels, and in alarms. It has no
 * thread. Whichever thread calls {@link #poll}, {@link #pollAll} or {@link #sleep} is "the polling thread", and the
 * caller sees to it that there is one at a time. Any thread may call the other methods.
 */
public final class Poller implements Closeable {
    /** Reading the clock costs as much as several ring polls. */
    private static final int ROUNDS_PER_CLOCK = 64;
    /** Beside hot rings, a hot socket is polled in one of this many rounds. */
    private static final int ROUNDS_PER_SOCKET = 16;
    /** How long news from a cold source may wait while others are hot. */
    private static final long SELECT_INTERVAL_NS = 50_000;

    private static final long COOL_AFTER_NS = 2_000_000;
    /** With more hot sockets than this, one question to the selector is cheaper than a read of each idle one. */
    private static final int FEW_SOCKETS = 2;

    private static final long COOL_CROWDED_AFTER_NS = 100_000;

    private final Selector selector;
    private final Alarms alarms = new Alarms(this::wakeSleeper);
    private final Consumer<SelectionKey> dispatcher = this::dispatch;
    /** Guards {@link #heated}. A concurrent queue would make garbage for each send that finds its source cold. */
    private final SpinLock heating = new SpinLock();

    /** Holds each source at most once, but for a race that {@link #admitHeated} sorts out. */
    private final Queue<Source> heated = new ArrayDeque<>();

    private volatile boolean anyHeated;
    private volatile boolean sleeping;
    private volatile boolean woken;
    private volatile long lastSelectNs = System.nanoTime();

    private Source[] hot = new Source[0];
    private int hotCount;
    private int costlyCount;
    private int rounds;
    private long nowNs = System.nanoTime();

    /** Opens the descriptor set. */
    public Poller() throws IOException {
        selector = Selector.open();
    }

    /**
     * Has the polling thread run {@code onReady} whenever a non-blocking channel is ready. A change to the key's
     * interest counts from the next poll or sleep; one made by another thread needs a {@link #heat} or an alarm.
     */
    public SelectionKey watch(SelectableChannel channel, int interest, Runnable onReady) throws ClosedChannelException {
        SelectionKey key = channel.register(selector, interest, onReady);
        wake();
        return key;
    }

    /** Makes an alarm that is not set. */
    public Alarm alarm(Runnable action) {
        return new Alarm(alarms, action);
    }

    /** Has a source polled until it has been idle for a while. Call it after the work is visible to the source. */
    public void heat(Source source) {
        if (!source.hot) {
            source.hot = true;
            heating.lock();
            try {
                heated.add(source);
            } finally {
                heating.unlock();
            }
            anyHeated = true;
            wakeSleeper();
        }
    }

    /**
     * For the polling thread: heats a source whose channel is ready, and polls it at once, so that the alarms of the
     * same round see what has arrived.
     */
    public void serve(Source source) {
        heat(source);
        try {
            source.poll();
        } catch (RuntimeException | VirtualMachineError e) {
            source.failBy(e);
        }
    }

    /** Ends the current {@link #sleep}, or else the next one. */
    public void wake() {
        woken = true;
        wakeSleeper();
    }

    /** Returns when all channels were last looked at, as a {@link System#nanoTime}. */
    public long lastSelectNs() {
        return lastSelectNs;
    }

    /** For the polling thread: the time of a recent round, which is cheaper than the clock. */
    public long nowNs() {
        return nowNs;
    }

    /** Polls the hot sources, and now and then all else. For tight loops. Returns whether there was work. */
    public boolean poll() {
        int round = ++rounds;
        boolean onlySockets = costlyCount == hotCount;
        boolean worked = pollHot(onlySockets || round % ROUNDS_PER_SOCKET == 0);
        // After work the caller may have its message, and should not wait for a system call.
        if (round % ROUNDS_PER_CLOCK == 0 || (onlySockets && !worked)) {
            worked |= chores();
        }
        return worked;
    }

    /** Polls everything that is due. For callers that come by seldom. Returns whether there was work. */
    public boolean pollAll() {
        boolean worked = chores();
        return pollHot(true) || worked;
    }

    /** Blocks until there is work, a {@link #wake}, an interrupt, or at most about {@code maxNs}. Then poll. */
    public void sleep(long maxNs) {
        admitHeated();
        for (int i = hotCount - 1; i >= 0; i--) {
            if (!cool(i)) {
                return;
            }
        }
        // Pairs with wakeSleeper: either that sees this flag, or the checks below see its reason.
        sleeping = true;
        long sleepNs = Math.min(maxNs, alarms.nextNs() - System.nanoTime());
        select(woken || anyHeated || sleepNs <= 0 ? 0 : Math.ceilDiv(sleepNs, 1_000_000));
        sleeping = false;
        woken = false;
        nowNs = System.nanoTime();
        lastSelectNs = nowNs;
    }

    @Override
    public void close() {
        Quietly.close(selector);
    }

    private boolean pollHot(boolean sockets) {
        if (anyHeated) {
            admitHeated();
        }
        boolean worked = false;
        for (int i = 0; i < hotCount; i++) {
            Source source = hot[i];
            try {
                if ((sockets || !source.costly) && source.poll()) {
                    source.worked = true;
                    worked = true;
                }
            } catch (RuntimeException | VirtualMachineError e) {
                source.hot = false;
                remove(i);
                source.failBy(e);
            }
        }
        return worked;
    }

    private boolean chores() {
        long now = System.nanoTime();
        nowNs = now;
        boolean worked = false;
        if (hotCount == 0 || now - lastSelectNs >= SELECT_INTERVAL_NS) {
            lastSelectNs = now;
            coolIdle(now);
            worked = select(0) > 0;
        }
        for (Alarm due = alarms.takeDue(now); due != null; due = alarms.takeDue(now)) {
            run(due.action);
        }
        return worked;
    }

    private void coolIdle(long now) {
        for (int i = hotCount - 1; i >= 0; i--) {
            Source source = hot[i];
            boolean crowded = source.costly && costlyCount > FEW_SOCKETS;
            if (source.worked) {
                source.worked = false;
                source.lastWorkNs = now;
            } else if (now - source.lastWorkNs > (crowded ? COOL_CROWDED_AFTER_NS : COOL_AFTER_NS)) {
                cool(i);
            }
        }
    }

    private boolean cool(int index) {
        Source source = hot[index];
        // First, so that a thread that adds work after arm has looked also heats the source again.
        source.hot = false;
        try {
            if (!source.arm()) {
                source.hot = true;
                return false;
            }
            remove(index);
        } catch (RuntimeException | VirtualMachineError e) {
            remove(index);
            source.failBy(e);
        }
        return true;
    }

    private void admitHeated() {
        anyHeated = false;
        for (Source source = nextHeated(); source != null; source = nextHeated()) {
            source.hot = true;
            source.worked = true;
            if (!source.listed) {
                source.listed = true;
                if (hotCount == hot.length) {
                    hot = Arrays.copyOf(hot, 2 * hotCount + 4);
                }
                hot[hotCount++] = source;
                costlyCount += source.costly ? 1 : 0;
            }
        }
    }

    private @Nullable Source nextHeated() {
        heating.lock();
        try {
            return heated.poll();
        } finally {
            heating.unlock();
        }
    }

    private void remove(int index) {
        hot[index].listed = false;
        costlyCount -= hot[index].costly ? 1 : 0;
        hot[index] = hot[--hotCount];
    }

    private int select(long timeoutMs) {
        try {
            return timeoutMs == 0 ? selector.selectNow(dispatcher) : selector.select(dispatcher, timeoutMs);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void dispatch(SelectionKey key) {
        if (sleeping) {
            sleeping = false; // so that the handler's own heat needs no system call
        }
        if (key.isValid() && key.attachment() instanceof Runnable handler) {
            run(handler);
        }
    }

    private void wakeSleeper() {
        if (sleeping) {
            selector.wakeup();
        }
    }

    /** The polling thread may be any user's, and has nothing to do with the failure. */
    private static void run(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException | VirtualMachineError e) {
            Log.warn("ToCL met an internal error and goes on", e);
        }
    }
}
