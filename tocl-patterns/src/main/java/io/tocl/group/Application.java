package io.tocl.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Mail;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part in forming a group of every rank but 0: it applies at the {@link Desk}.
 *
 * @param group the name as messages quote it
 */
record Application(Tocl tocl, String name, String group, int rank, int size, Seat mine) {
    /** The directory may still name the desk of an earlier group of this name. */
    private static final Duration RETRY = Duration.ofMillis(5);

    /** Returns all seats. */
    List<Seat> submit(Deadline limit) throws InterruptedException {
        Mailbox lobby = tocl.enroll();
        lobby.ignoreLossesAtClose(); // a desk may close before it has taken the form
        try {
            while (true) {
                try (Message answer = ask(lobby, findDesk(limit), limit)) {
                    if (answer != null) {
                        return read(answer);
                    }
                }
                if (limit.left().isZero()) {
                    throw noDesk(limit);
                }
                Thread.sleep(RETRY);
            }
        } finally {
            lobby.close();
        }
    }

    private Address findDesk(Deadline limit) throws InterruptedException {
        try {
            return tocl.lookup(Desk.nameOf(name), limit.left());
        } catch (ToclTimeoutException e) {
            throw noDesk(limit);
        }
    }

    /** Returns null if the desk closes without an answer. */
    private @Nullable Message ask(Mailbox lobby, Address desk, Deadline limit) throws InterruptedException {
        MemorySegment form = MemorySegment.ofArray(new byte[Desk.SEAT_AT + Seat.BYTES]);
        form.set(Desk.NUMBER, 0, Desk.VERSION);
        form.set(Desk.NUMBER, Desk.RANK_AT, rank);
        form.set(Desk.NUMBER, Desk.SIZE_AT, size);
        mine.writeTo(form, Desk.SEAT_AT);
        try {
            lobby.sendAsync(desk, Desk.APPLY, form);
        } catch (ToclException gone) {
            return null;
        }
        try {
            boolean answered = Mail.probeUnlessGone(tocl, lobby, desk, desk, limit.left()) != null;
            return answered ? lobby.poll(desk, Mailbox.ANY_TAG, limit.left().plusSeconds(1)) : null;
        } catch (PeerLostException gone) {
            return null;
        } catch (ToclTimeoutException e) {
            throw new ToclTimeoutException("the group " + group + " was not complete within " + limit + ": rank 0 has "
                    + "joined, but not all of the other " + (size - 1));
        }
    }

    private List<Seat> read(Message answer) {
        MemorySegment table = answer.segment();
        if (answer.tag() == Desk.SEATS && table.byteSize() == (long) size * Seat.BYTES) {
            return IntStream.range(0, size)
                    .mapToObj(other -> Seat.readFrom(table, (long) other * Seat.BYTES))
                    .toList();
        }
        String why = new String(answer.toByteArray(), UTF_8);
        throw answer.tag() == Desk.TOO_LATE
                ? new ToclTimeoutException(why)
                : new ToclException("cannot become member " + rank + " of the group " + group + ": " + why);
    }

    private ToclTimeoutException noDesk(Deadline limit) {
        return new ToclTimeoutException(
                "the group " + group + " was not complete within " + limit + ": rank 0 did not join");
    }
}
