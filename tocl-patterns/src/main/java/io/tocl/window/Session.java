package io.tocl.window;

import static io.tocl.window.Protocol.LONG;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one handle's requests in the owner's process, in order. It has a virtual thread and a mailbox of its own,
 * so a slow or dead holder delays no other. Any thread may start, stop and join it.
 */
final class Session {
    private final Tocl tocl;
    private final Exposed exposed;
    private final Notifications notifications;
    private final Address holder;
    private final Access access;
    private final Mailbox mailbox;
    private final Flights flights = new Flights(this::isEnding);
    private final Thread thread;

    private volatile boolean windowClosed;
    /** Once it is set, what has arrived is still carried out. */
    private volatile boolean holderGone;
    /** The number of the last request that was carried out, or is among the flights. */
    private long done;

    Session(
            Tocl tocl,
            Exposed exposed,
            Notifications notifications,
            Address holder,
            Access access,
            Consumer<Session> onEnd) {
        this.tocl = tocl;
        this.exposed = exposed;
        this.notifications = notifications;
        this.holder = holder;
        this.access = access;
        mailbox = tocl.enroll();
        mailbox.ignoreLossesAtClose(); // its holder may leave before an answer
        thread = Thread.ofVirtual().name("tocl-window-session").unstarted(() -> run(onEnd));
    }

    Thread thread() {
        return thread;
    }

    /** Has it end soon, without another request. */
    void stop() {
        windowClosed = true;
        thread.interrupt();
    }

    private boolean isEnding() {
        return windowClosed || holderGone;
    }

    private void run(Consumer<Session> onEnd) {
        String why = "has failed";
        try {
            serve();
            why = "is closed";
        } catch (ToclException | IllegalStateException | InternalError e) {
            why = windowClosed
                    ? "is closed"
                    : exposed.memory.scope().isAlive()
                            ? "has failed: " + e.getMessage()
                            : "has lost its memory: its owner has closed the arena before the window";
        } finally {
            sayFarewell(flights.stopAll(done), why);
            mailbox.close();
            onEnd.accept(this);
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private void serve() {
        Transfer<Void> gone = tocl.whenGone(holder);
        try {
            var _ = gone.toCompletableFuture().thenRun(this::onHolderGone);
            mailbox.sendAsync(holder, Protocol.OPENED, Protocol.words(exposed.memory.byteSize(), access.ordinal()));
            while (true) {
                try (Message message = next()) {
                    if (message == null) {
                        return;
                    }
                    carryOut(message.segment());
                }
            }
        } finally {
            gone.cancel();
        }
    }

    private void onHolderGone() {
        holderGone = true;
        thread.interrupt();
    }

    private @Nullable Message next() {
        while (!windowClosed) {
            try {
                return holderGone
                        ? mailbox.poll(holder, Protocol.REQUEST, Duration.ZERO)
                        : mailbox.receive(holder, Protocol.REQUEST);
            } catch (InterruptedException lookAgain) {
                // One of the flags is set.
            }
        }
        return null;
    }

    private void carryOut(MemorySegment message) {
        Request request = Request.readFrom(message).checked(access, exposed.memory.byteSize());
        long number = Request.numberOf(message);
        long offset = request.offset();
        MemorySegment data = message.asSlice(Request.BYTES);
        flights.clearWayFor(request);
        switch (request.kind()) {
            case PUT -> put(request, number, data);
            case GET -> flights.add(number, request, mailbox.sendAsync(holder, Protocol.tagOf(number), bytes(request)));
            case ACCUMULATE -> exposed.accumulate(offset, data, request.reduction());
            case FETCH_AND_ADD -> answer(number, exposed.fetchAndAdd(offset, data.get(LONG, 0)));
            case COMPARE_AND_SWAP ->
                answer(number, exposed.compareAndSwap(offset, data.get(LONG, 0), data.get(LONG, Long.BYTES)));
            case FENCE -> {
                flights.landAll();
                answer(number, 0);
            }
        }
        done = number;
    }

    private void put(Request request, long number, MemorySegment data) {
        if (request.isLongPut()) {
            flights.add(number, request, mailbox.receiveIntoAsync(holder, Protocol.tagOf(number), bytes(request)));
        } else {
            MemorySegment.copy(data, 0, exposed.memory, request.offset(), request.length());
        }
        if (request.detail() != Request.SILENT && (flights.landAll() || !request.isLongPut())) {
            announce(request);
        }
    }

    /** Waits while the owner has too many unread, and that in turn slows the holder. */
    private void announce(Request put) {
        Address process = new Address(holder.host(), holder.process(), 0);
        while (true) {
            try {
                notifications.add(mailbox, new Notification(process, put.detail(), put.offset(), put.length()));
                return;
            } catch (InterruptedException tryAgain) {
                // If the window closes, so does the mailbox of its notifications.
            }
        }
    }

    private MemorySegment bytes(Request request) {
        return exposed.memory.asSlice(request.offset(), request.length());
    }

    private void answer(long number, long value) {
        try {
            mailbox.sendAsync(holder, Protocol.tagOf(number), Protocol.words(value));
        } catch (ToclException e) {
            if (!holderGone) {
                throw e;
            }
        }
    }

    private void sayFarewell(long complete, String why) {
        MemorySegment text = Memory.utf8(why);
        long textBytes = Math.min(text.byteSize(), Protocol.MAX_FAREWELL_BYTES - Long.BYTES);
        MemorySegment farewell = MemorySegment.ofArray(new byte[Long.BYTES + (int) textBytes]);
        farewell.set(LONG, 0, complete);
        MemorySegment.copy(text, 0, farewell, Long.BYTES, textBytes);
        try {
            if (!holderGone) {
                mailbox.sendAsync(holder, Protocol.FAREWELL, farewell);
            }
        } catch (ToclException gone) {
            // Then nobody waits for it.
        }
    }
}
