package io.tocl.durable;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The thread that moves one queue of an outbox to its inbox, wherever that is now. It acknowledges a message once the
 * inbox has stored it, and after any failure starts again at the first that it has not. Any thread may call.
 */
final class Forwarder {
    private static final Duration LONG_WAIT = Duration.ofMinutes(1);
    private static final long LEAST_PAUSE_MS = 4;
    private static final long MOST_PAUSE_MS = 500;
    private static final long DAMAGE_PAUSE_MS = 10_000;

    final Store store;

    /** Fires when messages are acknowledged, or {@link #damage} is set. */
    final Signal progress = new Signal();

    private final Tocl tocl;
    private final Cursor cursor;
    private final Thread thread;
    private final Trouble trouble = new Trouble();
    private Cursor.@Nullable Place restart;
    private long pauseMs;
    private volatile String obstacle = "";
    private volatile @Nullable Damage damage;
    private volatile boolean stopped;

    private Forwarder(Tocl tocl, Store store) {
        this.tocl = tocl;
        this.store = store;
        cursor = new Cursor(store.stock);
        thread = Background.builder("tocl-durable-forwarder").unstarted(this::run);
    }

    static Forwarder start(Tocl tocl, Store store) {
        Forwarder forwarder = new Forwarder(tocl, store);
        forwarder.thread.start();
        return forwarder;
    }

    /**
     * Waits for a test of {@link Stock#whetherDrained} to pass, and returns false at the deadline.
     *
     * @throws ToclException if damage is in the way
     */
    boolean await(BooleanSupplier drained, long deadlineNs) throws InterruptedException {
        while (true) {
            long ticket = progress.arm();
            if (drained.getAsBoolean()) {
                return true;
            }
            store.checkOpen();
            Damage found = damage;
            if (found != null) {
                throw new ToclException(Text.messageOf(found), found);
            }
            if (!progress.await(ticket, deadlineNs)) {
                return false;
            }
        }
    }

    /** Says how much waits, and why. */
    String describe() {
        String reason = obstacle;
        return store.stock.backlog() + " for " + Text.quote(receiver()) + " ("
                + (reason.isEmpty() ? "it has not confirmed them" : reason) + ")";
    }

    boolean isReceiverUp() throws InterruptedException {
        try {
            tocl.lookup(Frames.inboxName(receiver()), Duration.ZERO);
            return true;
        } catch (ToclException absent) {
            return false;
        }
    }

    /** Tells the thread to end. */
    void stop() {
        stopped = true;
        store.stop();
        progress.fire();
        thread.interrupt();
    }

    /** Waits for the thread after {@link #stop}, and closes the store. */
    void close() {
        Background.join(thread);
        store.close();
    }

    private String receiver() {
        return store.identity().receiver();
    }

    private void run() {
        try (cursor) {
            while (!stopped) {
                attempt();
                pauseMs = Math.clamp(2 * pauseMs, LEAST_PAUSE_MS, MOST_PAUSE_MS);
                Thread.sleep(damage == null ? pauseMs : DAMAGE_PAUSE_MS);
            }
        } catch (InterruptedException _) {
            // Only stop() interrupts.
        }
    }

    /** Forwards to one incarnation of the inbox, until something fails. */
    private void attempt() throws InterruptedException {
        try {
            if (restart != null) {
                cursor.returnTo(restart);
                restart = null;
            }
            awaitMail();
            Address inbox = lookUp();
            Connection connection = new Connection(tocl, inbox, store, cursor, this::onStored);
            try {
                connection.forward();
            } finally {
                restart = connection.firstUnconfirmed();
                connection.close();
            }
        } catch (PeerLostException _) {
            obstacle = "it is down";
        } catch (Damage e) {
            damage = e;
            progress.fire();
            report(e);
        } catch (IOException e) {
            report(Disk.failure("read", store.folder(), e));
        } catch (ToclException e) {
            report(e);
        }
    }

    private void awaitMail() throws IOException, InterruptedException {
        for (long ticket = store.stock.readable.arm(); !cursor.next(); ticket = store.stock.readable.arm()) {
            store.stock.readable.await(ticket);
        }
        cursor.returnTo(cursor.place());
    }

    private Address lookUp() throws InterruptedException {
        for (Duration wait = Duration.ZERO; ; wait = LONG_WAIT) {
            try {
                return tocl.lookup(Frames.inboxName(receiver()), wait);
            } catch (ToclTimeoutException _) {
                obstacle = "it is down";
            }
        }
    }

    private void onStored() {
        pauseMs = 0;
        obstacle = "";
        damage = null;
        progress.fire();
    }

    private void report(ToclException failure) {
        obstacle = Text.messageOf(failure);
        // An inbox that is full for a moment is the ordinary back-pressure.
        if (!stopped && (pauseMs == MOST_PAUSE_MS || failure instanceof Damage)) {
            trouble.report("mail waits in " + store.identity() + ": " + obstacle);
        }
    }
}
