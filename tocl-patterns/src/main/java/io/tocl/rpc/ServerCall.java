package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.ToclException;
import io.tocl.patterns.Deadline;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call that a server runs on a virtual thread. Any thread may call. */
final class ServerCall implements Call {
    static final ScopedValue<Call> CURRENT = ScopedValue.newInstance();

    final Address caller;
    final Deadline deadline;

    private final Station station;
    private final @Nullable Collector via;
    private final Binding<?, ?> binding;
    private final @Nullable Window window;

    /** Null if it is detached. */
    private final @Nullable Parcel attached;

    /** Changed under the monitor. */
    private volatile @Nullable Thread thread;

    /** What the caller gets in place of the handler's outcome. Changed under the monitor. */
    private volatile @Nullable Outcome cancellation;

    ServerCall(
            Station station,
            Address caller,
            @Nullable Collector via,
            Binding<?, ?> binding,
            @Nullable Parcel attached,
            long timeoutNs) {
        this.station = station;
        this.caller = caller;
        this.via = via;
        this.binding = binding;
        this.attached = attached;
        deadline = Deadline.in(timeoutNs);
        window = binding.manner() == Binding.Manner.STREAMED ? new Window(station.responder(), caller) : null;
    }

    @Override
    public Duration timeLeft() {
        return deadline.left();
    }

    @Override
    public boolean isCancelled() {
        return cancellation != null || deadline.leftNs() == 0;
    }

    boolean isThisThread() {
        return Thread.currentThread().equals(thread);
    }

    /** Interrupts the handler, the first time. */
    synchronized void cancel(Outcome why) {
        if (cancellation == null) {
            cancellation = why;
            if (window != null) {
                window.cancel();
            }
            Thread runner = thread;
            if (runner != null) {
                runner.interrupt();
            }
        }
    }

    void onCredit(int credit) {
        if (window != null) {
            window.onCredit(credit);
        }
    }

    /** Runs the call on this thread, and ends it. */
    void run() {
        setThread(Thread.currentThread());
        Parcel argument = Parcel.EMPTY;
        Outcome outcome = Outcome.EXPIRED;
        try {
            argument = attached != null ? attached : fetch();
            outcome = handle(argument);
        } catch (InterruptedException _) {
            // Only a cancellation interrupts.
        } catch (RuntimeException | Error e) {
            outcome = Outcome.refused("its argument could not be received: " + e);
        } finally {
            if (window != null) {
                window.close();
            }
            station.calls().onHandled();
            end(outcome, argument);
        }
    }

    private synchronized void setThread(@Nullable Thread runner) {
        thread = runner;
    }

    /** A mailbox of the call's own takes the argument, so that one that comes too late is dropped with it. */
    private Parcel fetch() throws InterruptedException {
        if (cancellation != null) {
            throw new InterruptedException();
        }
        try (Mailbox dock = station.tocl().enroll()) {
            byte[] address = new byte[Address.BYTES];
            dock.address().writeTo(MemorySegment.ofArray(address), 0);
            station.responder().send(caller, Frames.FETCH, Parcel.of(address));
            return Parcel.of(
                    dock.receive(caller, Mailbox.ANY_TAG), binding.procedure().argument().lends);
        }
    }

    private Outcome handle(Parcel argument) throws InterruptedException {
        boolean inPlace = binding.manner() == Binding.Manner.IN_PLACE;
        if (inPlace) {
            station.inPlace().lockInterruptibly();
        }
        try {
            Replies<Parcel> replies = window != null ? window : Window.NONE;
            return isCancelled()
                    ? Outcome.EXPIRED
                    : ScopedValue.where(CURRENT, this).call(() -> binding.run(argument, replies));
        } finally {
            if (inPlace) {
                station.inPlace().unlock();
            }
        }
    }

    private void end(Outcome outcome, Parcel argument) {
        Thread.interrupted(); // the handler may have left it set; a cancellation until now is seen below
        // A handler that has seen isCancelled may have returned half a result.
        Outcome last = isCancelled() ? Objects.requireNonNullElse(cancellation, Outcome.EXPIRED) : outcome;
        try {
            if (last.payload().isShort()) {
                station.responder().post(caller, via, last);
            } else {
                sendLong(last);
            }
        } finally {
            outcome.payload().discard();
            argument.discard();
            setThread(null);
            station.calls().remove(this);
        }
    }

    private void sendLong(Outcome last) {
        station.responder().redirect(caller, via);
        try {
            station.responder().send(caller, last.kind(), last.payload());
        } catch (InterruptedException _) {
            station.responder().post(caller, Objects.requireNonNullElse(cancellation, Outcome.EXPIRED));
        } catch (ToclException e) {
            station.responder().post(caller, Outcome.failed(e));
        }
    }
}
