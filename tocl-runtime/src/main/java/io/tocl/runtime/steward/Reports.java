package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.os.Copier;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.waiting.Deadline;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tells this process's counters to others, and asks for theirs. Any thread may call. */
public final class Reports {
    /** In a report: where the process keeps its own id in native memory, so that a cross-space copy can be tried. */
    public static final String ID_ADDRESS = "id.address";

    /** In a report: 1 if its JVM allows native access. */
    public static final String NATIVE_ACCESS = "native.access";

    private static final int FILLER_BYTES = 512 * 1024;

    private final Tocl tocl;
    private final Office office;
    private final MemorySegment id;

    Reports(Tocl tocl, Office office) {
        this.tocl = tocl;
        this.office = office;
        id = Arena.ofAuto().allocateFrom(ValueLayout.JAVA_LONG, tocl.address().process());
    }

    /**
     * Returns the counters of a process, and those of each of its peers as {@code peer.ID.NAME}.
     *
     * @throws ToclException if it is lost, or does not answer in time
     */
    public Map<String, Long> fetch(Address process, Duration timeout) throws InterruptedException {
        Deadline deadline = Deadline.in(Deadline.nanos(timeout));
        Call.Answer answer;
        try (Mailbox line = office.enrollInternal()) {
            answer = Call.make(office, line, Office.stewardOf(process), Letter.REPORT, Letter.of(List.of()), deadline);
        }
        if (answer == null) {
            throw new ToclTimeoutException("no answer within " + Deadline.text(deadline.timeoutNs()));
        }
        Letter letter = answer.letter();
        if (answer.tag() != Letter.REPORT) {
            throw new ToclException("no report: " + letter.text(0));
        }
        Map<String, Long> counters = new TreeMap<>();
        for (int i = 0; i < letter.texts.size(); i += 2) {
            counters.put(letter.text(i), Long.valueOf(letter.text(i + 1)));
        }
        return counters;
    }

    /**
     * Sends a process a large message on one rail, which it drops.
     *
     * @throws ToclException if it does not arrive in time
     */
    public void tryRail(Address process, int rail, Duration timeout) throws InterruptedException {
        try (Mailbox line = office.enrollInternal()) {
            MemorySegment filler = MemorySegment.ofArray(new byte[FILLER_BYTES]);
            line.sendPinnedAsync(Office.stewardOf(process), Letter.FILLER, filler, rail)
                    .await(timeout);
        }
    }

    List<String> own() {
        Map<String, Long> counters = new TreeMap<>(tocl.counters());
        office.countPeers(counters);
        counters.put(ID_ADDRESS, id.address());
        counters.put(NATIVE_ACCESS, Copier.class.getModule().isNativeAccessEnabled() ? 1L : 0L);
        List<String> texts = new ArrayList<>();
        counters.forEach((name, value) -> texts.addAll(List.of(name, value.toString())));
        return texts;
    }
}
