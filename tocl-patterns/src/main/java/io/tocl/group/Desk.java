package io.tocl.group;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rank 0's part in forming a group. It has a name in the directory only until each other rank has sent an {@link
 * Application}, and then answers all with the seats. One thread uses it.
 */
final class Desk {
    /** Of all that members send each other. The start of an application and a refusal are the same in all versions. */
    static final int VERSION = 1;

    /** To the desk: the version, the rank and the size as little-endian ints, and the seat. */
    static final int APPLY = 1;
    /** From the desk: the seats by rank. */
    static final int SEATS = 2;
    /** From the desk: the sentence that says why not. */
    static final int REFUSED = 3;
    /** From the desk: the sentence that says who was missing. */
    static final int TOO_LATE = 4;

    static final ValueLayout.OfInt NUMBER = JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final int RANK_AT = Integer.BYTES;
    static final int SIZE_AT = 2 * Integer.BYTES;
    static final int SEAT_AT = 3 * Integer.BYTES;

    private static final int MAX_NAMED = 16;

    private record Applicant(Address source, Seat seat, Transfer<Void> gone) {}

    private final Tocl tocl;
    private final String group;
    private final int size;
    private final Mailbox mailbox;
    private final SortedMap<Integer, Applicant> applicants = new TreeMap<>();

    private Desk(Tocl tocl, String name, String group, int size) {
        this.tocl = tocl;
        this.group = group;
        this.size = size;
        try {
            mailbox = tocl.enroll(nameOf(name));
        } catch (ToclException e) {
            throw new ToclException("cannot become member 0 of the group " + group + ": " + e.getMessage(), e);
        }
        mailbox.ignoreLossesAtClose(); // an applicant may give up before its answer
    }

    static String nameOf(String group) {
        return "tocl.group/" + group;
    }

    /** Returns all seats. {@code group} is the name as messages quote it. */
    static List<Seat> form(Tocl tocl, String name, String group, int size, Seat mine, Deadline limit)
            throws InterruptedException {
        Desk desk = new Desk(tocl, name, group, size);
        try {
            desk.collect(limit);
            return desk.answer(mine);
        } finally {
            desk.applicants.values().forEach(applicant -> applicant.gone.cancel());
            desk.mailbox.close();
        }
    }

    private void collect(Deadline limit) throws InterruptedException {
        // An applicant that has given up or died leaves its rank to another.
        while (applicants.size() < size - 1 || applicants.values().removeIf(applicant -> applicant.gone.isDone())) {
            try (Message application = mailbox.poll(Address.ANY, APPLY, limit.left())) {
                if (application == null) {
                    String why = "the group " + group + " was not complete within " + limit + ": " + missing();
                    applicants.values().forEach(applicant -> tell(applicant.source, TOO_LATE, Memory.utf8(why)));
                    throw new ToclTimeoutException(why);
                }
                MemorySegment form = application.segment();
                if (form.byteSize() == SEAT_AT + Seat.BYTES && form.get(NUMBER, 0) == VERSION) {
                    consider(application.source(), form);
                } else {
                    tell(
                            application.source(),
                            REFUSED,
                            Memory.utf8("its member 0 speaks only version " + VERSION
                                    + " of the groups' protocol; give all members the same release of ToCL"));
                }
            }
        }
    }

    private void consider(Address source, MemorySegment application) {
        int rank = application.get(NUMBER, RANK_AT);
        int theirSize = application.get(NUMBER, SIZE_AT);
        Applicant rival = applicants.get(rank);
        if (theirSize != size || rank < 1 || rank >= size) {
            tell(source, REFUSED, Memory.utf8("its member 0 has given the size " + size + ", not " + theirSize));
        } else if (rival != null && !rival.gone.isDone()) {
            tell(source, REFUSED, Memory.utf8("a thread at " + rival.source + " has taken that rank"));
        } else {
            applicants.put(rank, new Applicant(source, Seat.readFrom(application, SEAT_AT), tocl.whenGone(source)));
        }
    }

    private List<Seat> answer(Seat mine) {
        List<Seat> seats = new ArrayList<>(List.of(mine));
        applicants.values().forEach(applicant -> seats.add(applicant.seat));
        MemorySegment table = MemorySegment.ofArray(new byte[size * Seat.BYTES]);
        for (int rank = 0; rank < size; rank++) {
            seats.get(rank).writeTo(table, (long) rank * Seat.BYTES);
        }
        applicants.values().forEach(applicant -> tell(applicant.source, SEATS, table));
        return seats;
    }

    private String missing() {
        applicants.values().removeIf(applicant -> applicant.gone.isDone());
        int count = size - 1 - applicants.size();
        return IntStream.range(1, size)
                .filter(rank -> !applicants.containsKey(rank))
                .limit(MAX_NAMED)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(
                        ", ",
                        count == 1 ? "rank " : "ranks ",
                        (count > MAX_NAMED ? " and " + (count - MAX_NAMED) + " more" : "") + " did not join"));
    }

    private void tell(Address applicant, int tag, MemorySegment answer) {
        try {
            mailbox.sendAsync(applicant, tag, answer);
        } catch (ToclException gone) {
            // The first operation that needs it will say so.
        }
    }
}
