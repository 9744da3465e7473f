package io.tocl.runtime.mail;

import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.runtime.waiting.Deadline;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One wait for all that a mailbox has sent so far. One thread uses it. */
final class Flush {
    private static final int MAX_NAMED = 8;

    private final Outbox outbox;
    private final List<Send> sends;
    private final List<Trail> trails;
    private final long[] marks;

    /** Notes what is under way, and asks the peers to confirm it. */
    Flush(Outbox outbox) {
        this.outbox = outbox;
        sends = outbox.openSends();
        trails = outbox.trails();
        marks = new long[trails.size()];
        ask();
    }

    /** The flush of {@link io.tocl.Mailbox#flush}. */
    void run(long timeoutNs) throws InterruptedException {
        boolean done = await(Deadline.in(timeoutNs));
        ToclException losses = takeLosses();
        if (losses != null) {
            throw losses;
        }
        if (!done) {
            throw new ToclTimeoutException(describeRest() + " after " + Deadline.text(timeoutNs));
        }
    }

    /** The flush of a close: it heeds no interrupt, and withdraws what is left. Returns what to report, or null. */
    @Nullable
    ToclException runToClose(Deadline deadline) {
        if (awaitUninterruptibly(deadline)) {
            return takeLosses();
        }
        String text = describeRest() + " at its close, and may be undelivered; raise tocl.close.timeout (now "
                + Deadline.text(deadline.timeoutNs()) + "), or flush first";
        for (Send send : sends.reversed()) { // last first, so that none slips into the room that another leaves
            send.withdraw(new ToclException("the message was not delivered before mailbox " + outbox.address()
                    + " was closed; raise tocl.close.timeout"));
        }
        ToclException report = new ToclException(text);
        ToclException losses = takeLosses();
        if (losses != null) {
            report.addSuppressed(losses);
        }
        return report;
    }

    private void ask() {
        for (int i = 0; i < marks.length; i++) {
            marks[i] = trails.get(i).peer.askForCredit(trails.get(i));
        }
    }

    private boolean await(Deadline deadline) throws InterruptedException {
        for (Send send : sends) {
            send.awaited = true;
        }
        for (Send send : sends) {
            if (!send.done.awaitShared(outbox.office().progress, deadline.leftNs())) {
                return false;
            }
        }
        if (!sends.isEmpty()) {
            ask(); // some may have left as whole messages meanwhile
        }
        for (int i = 0; i < marks.length; i++) {
            if (!trails.get(i).peer.awaitCredit(marks[i], deadline.leftNs())) {
                return false;
            }
        }
        return true;
    }

    private boolean awaitUninterruptibly(Deadline deadline) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return await(deadline);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private @Nullable ToclException takeLosses() {
        for (Trail trail : trails) {
            Peer peer = trail.peer;
            if (peer.isLost() && outbox.forget(trail) && !peer.isCredited(peer.askForCredit(trail))) {
                outbox.addLoss(new PeerLostException(peer.lost().getMessage() + ", and messages from mailbox "
                        + outbox.address() + " may be undelivered"));
            }
        }
        return outbox.takeLosses();
    }

    private String describeRest() {
        Set<String> processes = new TreeSet<>();
        for (Send send : sends) {
            if (!send.done.isSet() && processes.size() < MAX_NAMED) {
                processes.add(Long.toHexString(send.to.process()));
            }
        }
        for (int i = 0; i < marks.length; i++) {
            if (!trails.get(i).peer.isCredited(marks[i]) && processes.size() < MAX_NAMED) {
                processes.add(Long.toHexString(trails.get(i).peer.process));
            }
        }
        return "messages from mailbox " + outbox.address() + " to process " + String.join(", ", processes)
                + " were still under way";
    }
}
