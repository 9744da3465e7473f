package io.tocl.window;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Memory that the holders of a key may read and write through a {@link RemoteWindow}, while its owner does something
 * else. Any thread may call any method.
 *
 * {@snippet :
 * try (Window window = Window.expose(tocl, table)) {
 *     me.setAttributes(Map.of("table", window.key(Access.READ).toString()));
 *     serveUntilShutdown();
 * }
 * }
 *
 * <p>The owner sees a write once it has taken its notification, or has heard by any message from a holder that has
 * fenced. Its own plain accesses are not atomic with the holders': for that it opens a handle too. A window has
 * mailboxes of its own, so no receive of the user's sees its messages.
 *
 * <p>The memory stays the owner's, who closes the window before its arena. Each handle is served by a virtual thread of
 * its own, so a holder that stalls, dies or is refused disturbs no other. A write of a holder that dies may have taken
 * effect in part. Once the window is closed, {@link #key} and {@link #poll} throw {@link ToclException}.
 */
public final class Window implements AutoCloseable {
    private static final int MAX_SESSIONS = 1 << 16;
    private static final SecureRandom SECRETS = new SecureRandom();

    private final Tocl tocl;
    private final Exposed exposed;
    private final Mailbox door;
    private final Notifications notifications;
    private final Map<Access, Long> secrets = new ConcurrentHashMap<>();
    private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
    private final Thread doorman;
    private volatile boolean closed;

    private Window(Tocl tocl, MemorySegment memory) {
        this.tocl = tocl;
        exposed = new Exposed(memory);
        door = tocl.enroll();
        door.ignoreLossesAtClose(); // a caller may leave before its answer
        notifications = new Notifications(tocl.enroll());
        doorman = Thread.ofVirtual().name("tocl-window").unstarted(this::admit);
    }

    /**
     * Exposes memory until {@link #close}. Nobody can reach it before it is given a key.
     *
     * @throws ToclException if the memory is of a confined arena, which the library's threads could not touch
     */
    public static Window expose(Tocl tocl, MemorySegment memory) {
        if (Memory.isConfined(memory)) {
            throw new ToclException("a window cannot be in confined memory; use a shared or an automatic arena");
        }
        Memory.checkReadable(memory);
        Window window = new Window(tocl, memory);
        window.doorman.start();
        return window;
    }

    /**
     * Returns the key for this access. It is valid until the window closes, and no other key follows from it.
     *
     * @throws ToclException if it would allow writing to read-only memory
     */
    public WindowKey key(Access access) {
        checkOpen();
        if (access != Access.READ && exposed.memory.isReadOnly()) {
            throw new ToclException("this window's memory is read-only, so it has no key for " + access);
        }
        return new WindowKey(door.address(), secrets.computeIfAbsent(access, _ -> SECRETS.nextLong()));
    }

    /**
     * Takes the oldest notification with this tag, or returns null if none comes in time. Holders of notifying puts are
     * slowed while {@code tocl.mailbox.size} of notifications are not taken.
     *
     * @param tag a tag, or {@link Mailbox#ANY_TAG}
     */
    public @Nullable Notification poll(int tag, Duration timeout) throws InterruptedException {
        try {
            return notifications.poll(tag, timeout);
        } catch (ToclException e) {
            checkOpen();
            throw e;
        }
    }

    /**
     * Ends all access, and waits for data that is already flowing: afterwards nothing touches the memory. A write that
     * was not carried out fails its holder's fence, and notifications that were not taken are dropped. A second call
     * does nothing more.
     */
    @Override
    public void close() {
        closed = true;
        door.close();
        join(doorman);
        sessions.forEach(Session::stop);
        notifications.close();
        sessions.forEach(session -> join(session.thread()));
    }

    @Override
    public String toString() {
        return "the window at " + door.address();
    }

    private void admit() {
        while (true) {
            try (Message request = door.receive(Address.ANY, Protocol.OPEN)) {
                open(request.source(), request.segment());
            } catch (ToclException | InterruptedException doorIsClosed) {
                return;
            }
        }
    }

    private void open(Address holder, MemorySegment request) {
        if (request.byteSize() != 2 * Long.BYTES || request.get(Protocol.LONG, 0) != Protocol.VERSION) {
            refuse(
                    holder,
                    "its owner speaks only version " + Protocol.VERSION
                            + " of the windows' protocol; give both ends the same release of ToCL");
            return;
        }
        Access access = accessOf(request.get(Protocol.LONG, Long.BYTES));
        if (access == null) {
            refuse(holder, "its owner has given out no such key");
        } else if (sessions.size() >= MAX_SESSIONS) {
            refuse(holder, "it has " + MAX_SESSIONS + " handles open; close some, or let threads share one");
        } else {
            try {
                Session session = new Session(tocl, exposed, notifications, holder, access, sessions::remove);
                sessions.add(session);
                session.thread().start();
            } catch (ToclException noMailbox) {
                refuse(holder, String.valueOf(noMailbox.getMessage()));
            }
        }
    }

    private @Nullable Access accessOf(long secret) {
        for (Map.Entry<Access, Long> given : secrets.entrySet()) {
            if (given.getValue() == secret) {
                return given.getKey();
            }
        }
        return null;
    }

    private void refuse(Address holder, String why) {
        try {
            door.sendAsync(holder, Protocol.REFUSED, Memory.utf8(why));
        } catch (ToclException gone) {
            // Then nobody waits for it.
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new ToclException(this + " is closed");
        }
    }

    private static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
