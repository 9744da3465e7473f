package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.EntryPoint;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.os.Log;
import io.tocl.runtime.mail.Office;
import io.tocl.spi.OneLine;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The child's side of one spawn, from the request to the last word. The child's thread runs it. */
final class Birth {
    final String entryPoint;
    final Address parent;

    /** Where the parent listens. */
    final Address line;

    final byte[] argument;

    Birth(Letter request, Address line) {
        entryPoint = request.text(0);
        parent = request.address(1);
        this.line = line;
        argument = request.body;
    }

    void live(Tocl tocl, Office office, EntryPoint code) {
        Mailbox me;
        try {
            me = office.enrollChild(entryPoint, parent);
        } catch (ToclException e) {
            refuse(office, String.valueOf(e.getMessage()));
            return;
        }
        Throwable failure = null;
        Transfer<Void> deaf = null;
        try (me) {
            deaf = tocl.whenGone(line);
            List<String> address = List.of(me.address().toString());
            if (!Steward.tell(office, line, Letter.READY, address) || !awaitGo(tocl, me, deaf)) {
                deaf.cancel();
                return;
            }
            try {
                code.run(tocl, me, parent, argument);
            } catch (Exception | Error e) {
                failure = e;
            }
        } catch (ToclException | InterruptedException e) {
            failure = failure == null ? e : failure;
        }
        Thread.interrupted(); // the last word goes out even so
        boolean heard = deaf != null && deaf.cancel() && Steward.tell(office, line, Letter.END, describe(failure));
        if (failure != null && !heard && !(failure instanceof InterruptedException)) {
            Log.warn("the spawned " + OneLine.quote(entryPoint) + " failed, and its parent no longer listens", failure);
        }
    }

    void refuse(Office office, String why) {
        Steward.tell(office, line, Letter.REFUSED, List.of(Letter.shorten(why)));
    }

    private boolean awaitGo(Tocl tocl, Mailbox me, Transfer<Void> deaf) throws InterruptedException {
        CompletionQueue<Transfer<?>> either = tocl.newCompletionQueue(2);
        Transfer<?> told = me.probeAsync(line, Letter.GO);
        either.add(told, told);
        either.add(deaf, deaf);
        either.take();
        told.cancel();
        if (me.probe(line, Letter.GO) == null) {
            return false;
        }
        try (Message go = me.poll(line, Letter.GO, Duration.ZERO)) {
            return go != null;
        }
    }

    private static List<String> describe(@Nullable Throwable failure) {
        if (failure == null) {
            return List.of();
        }
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return List.of(
                Letter.shorten(failure.toString()),
                Letter.shorten(trace.toString().strip()));
    }
}
