package io.tocl.rpc;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.MessageHandler;
import io.tocl.ToclException;
import io.tocl.patterns.Deadline;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The loop that takes a server's frames. It runs in-place handlers, starts the others, and ends the calls whose time
 * has run out. It has a platform thread, so that handlers that fill every carrier can still be cancelled. Only that
 * thread calls, except for {@link #refuseAll} and {@link #turnedAway}.
 */
final class Receiver {
    /** Deadlines are checked no more often, since a check visits every call. */
    private static final long MIN_SWEEP_GAP_NS = 2_000_000;

    /** The most frames that are taken between a call's arrival and the start of its thread. */
    private static final int BATCH = 256;

    private final Station station;
    private final Launcher launcher = new Launcher();
    private final MessageHandler onMessage = this::onMessage;
    private final Bindings bindings;
    private final Callers callers;
    private final InPlaceCall inPlaceCall = new InPlaceCall();

    /** When to look for expired calls next, if there may be any. */
    private @Nullable Deadline sweep;

    private volatile boolean refusing;
    private final AtomicLong turnedAway = new AtomicLong();

    /** An in-place handler is over before anything could cancel it, so it does without the clock. */
    static final class InPlaceCall implements Call {
        long timeoutNs;

        @Override
        public Duration timeLeft() {
            return Duration.ofNanos(timeoutNs);
        }

        @Override
        public boolean isCancelled() {
            return false;
        }
    }

    Receiver(Station station, Bindings bindings) {
        this.station = station;
        this.bindings = bindings;
        callers = new Callers(station);
    }

    /** Has every further call refused. */
    void refuseAll() {
        refusing = true;
    }

    /** Returns how many calls have come since {@link #refuseAll}. */
    long turnedAway() {
        return turnedAway.get();
    }

    /** Runs until the mailbox is closed. */
    void run() {
        try {
            ScopedValue.where(ServerCall.CURRENT, inPlaceCall).run(this::loop);
        } finally {
            station.calls().all().forEach(call -> call.cancel(Outcome.ABORTED));
            callers.close();
            station.closeMailbox(); // if an error has ended the loop, clients must not wait for it
        }
    }

    private void loop() {
        while (step()) {
            // Each step is a call of its own, so that it is compiled as a whole.
        }
    }

    private boolean step() {
        Message frame;
        try {
            long leftNs = Math.min(endExpiredCalls(), station.responder().closeDueCollectors());
            frame = leftNs == Long.MAX_VALUE
                    ? station.mailbox().receive(Address.ANY, Mailbox.ANY_TAG)
                    : station.mailbox().poll(Address.ANY, Mailbox.ANY_TAG, Duration.ofNanos(leftNs));
        } catch (InterruptedException _) {
            return true; // an in-place handler has left the flag set
        } catch (ToclException _) {
            return station.isOpen();
        }
        if (frame != null) {
            try (frame) {
                onMessage(frame.source(), frame.tag(), frame.segment());
                if (launcher.size() > 0) {
                    launch();
                }
            } catch (ToclException | IllegalStateException e) {
                if (station.isOpen()) {
                    throw e;
                }
            }
        }
        return true;
    }

    private void launch() {
        try {
            if (launcher.size() == 1) { // a bundle is enough work as it is
                station.mailbox().drain(onMessage, BATCH);
            }
        } finally {
            launcher.launch();
        }
    }

    /** Returns the time until this is to be done again. */
    private long endExpiredCalls() {
        if (sweep == null) {
            return Long.MAX_VALUE;
        }
        long nowNs = System.nanoTime();
        if (sweep.leftNs(nowNs) > 0) {
            return sweep.leftNs(nowNs);
        }
        long nextNs = Long.MAX_VALUE;
        for (ServerCall call : station.calls().all()) {
            long callLeftNs = call.deadline.leftNs(nowNs);
            if (callLeftNs == 0) {
                call.cancel(Outcome.EXPIRED);
            } else {
                nextNs = Math.min(nextNs, callLeftNs);
            }
        }
        sweep = nextNs == Long.MAX_VALUE ? null : new Deadline(nowNs, Math.max(nextNs, MIN_SWEEP_GAP_NS));
        return sweep == null ? Long.MAX_VALUE : sweep.timeoutNs();
    }

    private void onMessage(Address source, int tag, MemorySegment payload) {
        if (tag != Frames.tag(Frames.BUNDLE, 0)) {
            onFrame(source, null, tag, payload);
            return;
        }
        Collector collector = station.responder().collectFor(source);
        int before = launcher.size();
        Bundle.read(
                payload,
                (line, frameTag, frame) ->
                        onFrame(new Address(source.host(), source.process(), line), collector, frameTag, frame));
        if (launcher.size() == before) {
            collector.close();
        } else {
            launcher.add(collector::close); // by then, each handler has had its turn
        }
    }

    /** What is no frame of this layer is dropped. */
    private void onFrame(Address caller, @Nullable Collector via, int tag, MemorySegment payload) {
        int kind = Frames.kind(tag);
        if (Frames.version(tag) != Frames.VERSION) {
            if (kind == Frames.CALL && Frames.version(tag) != 0) {
                refuse(
                        caller,
                        via,
                        "it speaks version " + Frames.VERSION + " of ToCL's RPC; run one version at both ends");
            }
        } else if (kind == Frames.CALL) {
            onCall(caller, via, Frames.detail(tag), payload);
        } else if (kind == Frames.CANCEL || kind == Frames.CREDIT) {
            ServerCall call = station.calls().find(caller);
            if (call != null && kind == Frames.CREDIT) {
                call.onCredit(Frames.detail(tag));
            } else if (call != null) {
                call.cancel(Outcome.EXPIRED);
            }
        }
    }

    private void onCall(Address caller, @Nullable Collector via, int flags, MemorySegment frame) {
        long length = frame.byteSize() - Frames.ARGUMENT_OFFSET;
        if (refusing) {
            turnedAway.incrementAndGet();
            refuse(caller, via, "it is closing");
            return;
        }
        if (length < 0 || length > Frames.MAX_SHORT_BYTES) {
            refuse(caller, via, "the request is malformed");
            return;
        }
        long id = frame.get(Frames.WORD, Frames.ID_OFFSET);
        Binding<?, ?> binding = bindings.find(id, flags & ~Frames.DETACHED);
        if (binding == null) {
            refuse(caller, via, bindings.explainMiss(id, flags & ~Frames.DETACHED));
            return;
        }
        long timeoutNs = Math.clamp(frame.get(Frames.WORD, Frames.TIMEOUT_OFFSET), 0, Deadline.MAX_NS);
        Parcel argument = null;
        if ((flags & Frames.DETACHED) == 0) {
            byte[] bytes = new byte[(int) length];
            MemorySegment.copy(frame, JAVA_BYTE, Frames.ARGUMENT_OFFSET, bytes, 0, bytes.length);
            argument = Parcel.of(bytes);
        }
        if (binding.manner() == Binding.Manner.IN_PLACE && argument != null && (flags & Frames.LOAN_RESULT) == 0) {
            runInPlace(caller, via, binding, argument, timeoutNs);
        } else {
            start(via, new ServerCall(station, caller, via, binding, argument, timeoutNs));
        }
        callers.watch(caller);
    }

    private void runInPlace(
            Address caller, @Nullable Collector via, Binding<?, ?> binding, Parcel argument, long timeoutNs) {
        inPlaceCall.timeoutNs = timeoutNs;
        station.inPlace().lock();
        try {
            station.responder().post(caller, via, binding.run(argument, Window.NONE));
        } finally {
            station.inPlace().unlock();
        }
    }

    private void start(@Nullable Collector via, ServerCall call) {
        if (!station.calls().admit(call)) {
            refuse(
                    call.caller,
                    via,
                    "it runs its limit of " + station.calls().limit
                            + " calls; try again later, or raise maxConcurrentCalls");
            return;
        }
        launcher.add(call::run);
        if (sweep == null || call.deadline.timeoutNs() < sweep.leftNs(call.deadline.startNs())) {
            sweep = call.deadline;
        }
    }

    private void refuse(Address caller, @Nullable Collector via, String why) {
        station.responder().post(caller, via, Outcome.refused(why));
    }
}
