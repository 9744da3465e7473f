package io.tocl.patterns;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Ways to wait and to clean up on private mailboxes. Any thread may call. */
public final class Mail {
    /** A timeout that never runs out. */
    public static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    private Mail() {}

    /**
     * Waits for a message from {@code from}, and leaves it to be received. Returns null if {@code watched} ends first.
     *
     * @throws ToclTimeoutException if neither happens in time
     */
    public static @Nullable Envelope probeUnlessGone(
            Tocl tocl, Mailbox mailbox, Address from, Address watched, Duration timeout) throws InterruptedException {
        Transfer<Envelope> arrival = mailbox.probeAsync(from, Mailbox.ANY_TAG);
        Transfer<Void> gone = tocl.whenGone(watched);
        try {
            CompletionQueue<Boolean> either = tocl.newCompletionQueue(2);
            either.add(arrival, true);
            either.add(gone, false);
            if (either.poll(timeout) == null) {
                throw new ToclTimeoutException(watched + " has not answered in time");
            }
            return mailbox.probe(from, Mailbox.ANY_TAG);
        } finally {
            arrival.cancel();
            gone.cancel();
        }
    }

    /**
     * Stops a transfer, or waits for its end if it is too far along. Either way its memory is free afterwards.
     *
     * @return whether it has succeeded
     */
    public static boolean stop(Transfer<?> transfer) {
        transfer.cancel();
        return failureOf(transfer) == null;
    }

    /** Waits for a transfer's end, leaving an interrupt pending. Returns why it has failed, or null. */
    public static @Nullable ToclException failureOf(Transfer<?> transfer) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    transfer.await();
                    return null;
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ToclException failure) {
                    return failure;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
