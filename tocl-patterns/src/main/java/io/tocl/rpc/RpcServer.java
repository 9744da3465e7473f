package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.patterns.Deadline;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Handles calls under a name. Any thread may call any method. Whatever a handler throws fails that call alone.
 *
 * <p>It owns a mailbox and a daemon thread; close it before its {@link Tocl}. It keeps no JVM alive: a program that
 * only serves waits in {@code tocl.whenGone(server.address()).await()}.
 */
public final class RpcServer implements AutoCloseable {
    private static final int DEFAULT_MAX_CONCURRENT_CALLS = 1024;

    /** How long a close waits for the handlers that it has interrupted. */
    private static final Duration HANDLER_PATIENCE = Duration.ofSeconds(1);

    /** After so long without a call, a shut-down takes it that none is on its way. */
    private static final Duration QUIET = Duration.ofMillis(100);

    /** A client that knows no other server may never stop calling. */
    private static final Duration MAX_LINGER = Duration.ofSeconds(2);

    private final String name;
    private final Station station;
    private final Receiver receiver;

    /**
     * Sets up a server. One thread uses it. It holds nothing that needs closing, and changes no server that it has
     * started.
     */
    public static final class Builder {
        private final Tocl tocl;
        private final String name;
        private final Map<Long, Binding<?, ?>> bindings = new HashMap<>();
        private Map<String, String> attributes = Map.of();
        private int maxConcurrentCalls = DEFAULT_MAX_CONCURRENT_CALLS;

        private Builder(Tocl tocl, String name) {
            this.tocl = Objects.requireNonNull(tocl, "tocl");
            this.name = Objects.requireNonNull(name, "name");
        }

        /**
         * Runs each call of a procedure on a virtual thread that it has to itself.
         *
         * @throws ToclException if the procedure has a handler already
         */
        public <A extends @Nullable Object, R extends @Nullable Object> Builder handle(
                Procedure<A, R> procedure, Handler<A, R> handler) {
            return add(Binding.of(procedure, Binding.Manner.THREADED, handler));
        }

        /**
         * Like {@link #handle}, but on the thread that receives the calls: for handlers that take microseconds and
         * never wait, since all other calls wait meanwhile. A server's in-place handlers run one at a time, so they may
         * share data without a lock. A call with a loan or with more than about 8 KiB still gets a thread to move that.
         */
        public <A extends @Nullable Object, R extends @Nullable Object> Builder handleInPlace(
                Procedure<A, R> procedure, Handler<A, R> handler) {
            return add(Binding.of(procedure, Binding.Manner.IN_PLACE, handler));
        }

        /**
         * Like {@link #handle}, for a procedure with any number of replies, which {@link RpcClient#stream} calls.
         *
         * @throws ToclException also if the replies are of {@link Codec#VOID}
         */
        public <A extends @Nullable Object, R> Builder handleStream(
                Procedure<A, R> procedure, StreamHandler<A, R> handler) {
            return add(Binding.streamed(procedure, handler));
        }

        /** Sets what the directory holds with the name, by which an {@link RpcService} finds the server. */
        public Builder attributes(Map<String, String> values) {
            attributes = Map.copyOf(values);
            return this;
        }

        /**
         * Sets how many calls and streams may run on threads at once: 1,024 by default. One more gets a {@link
         * CallRefusedException}.
         *
         * @throws ToclException if the limit is less than 1
         */
        public Builder maxConcurrentCalls(int limit) {
            if (limit < 1) {
                throw new ToclException("maxConcurrentCalls must be 1 or more, not " + limit);
            }
            maxConcurrentCalls = limit;
            return this;
        }

        /**
         * Enrolls the name and starts to serve. The caller closes the server.
         *
         * @throws ToclException if no procedure has a handler, or a living mailbox has this name
         */
        public RpcServer start() {
            if (bindings.isEmpty()) {
                throw new ToclException("a server needs a procedure; call handle before start");
            }
            Station station = Station.of(tocl, tocl.enroll(name, attributes), maxConcurrentCalls);
            Receiver receiver = new Receiver(station, new Bindings(bindings.values()));
            Thread.ofPlatform().name("tocl-rpc-" + name).daemon().start(receiver::run);
            return new RpcServer(name, station, receiver);
        }

        private Builder add(Binding<?, ?> binding) {
            Binding<?, ?> earlier = bindings.putIfAbsent(binding.procedure().id, binding);
            if (earlier != null) {
                throw new ToclException("this server handles " + earlier.procedure() + " already; give "
                        + binding.procedure() + " another name");
            }
            return this;
        }
    }

    private RpcServer(String name, Station station, Receiver receiver) {
        this.name = name;
        this.station = station;
        this.receiver = receiver;
    }

    /** Begins a server whose name is unique among the cluster's mailboxes. */
    public static Builder builder(Tocl tocl, String name) {
        return new Builder(tocl, name);
    }

    /** Returns the address of its mailbox. */
    public Address address() {
        return station.mailbox().address();
    }

    /**
     * Drops its attributes, refuses new calls, gives the running ones time to end, and then closes. An {@link
     * RpcService} takes refused calls elsewhere. So that calls on their way are refused and not lost, it also waits
     * until none has come for 100 ms, but for that no more than 2 s. After an interrupt, the server is closed all the
     * same.
     *
     * @param grace the longest wait before the {@linkplain #close close}
     */
    public void shutdown(Duration grace) throws InterruptedException {
        Deadline deadline = Deadline.in(grace);
        receiver.refuseAll();
        try {
            station.mailbox().setAttributes(Map.of());
        } catch (ToclException _) {
            // It is closed, or the directory is down. Clients learn from the refusals then.
        }
        try {
            if (station.inPlace().tryLock(deadline.leftNs(), TimeUnit.NANOSECONDS)) {
                station.inPlace().unlock(); // the handler that was running has answered
            }
            awaitQuiet(Deadline.in(Math.min(deadline.leftNs(), MAX_LINGER.toNanos())));
            station.calls().awaitOthers(deadline);
        } finally {
            close();
        }
    }

    /**
     * Cancels the running calls, whose callers get a {@link PeerLostException}, and gives up the name. Waits for the
     * handlers for a second at most, and for a client that has stopped for {@code tocl.close.timeout}. A second call
     * does nothing.
     */
    @Override
    public void close() {
        receiver.refuseAll();
        if (station.isOpen()) {
            station.calls().all().stream()
                    .filter(call -> !call.isThisThread())
                    .forEach(call -> call.cancel(Outcome.ABORTED));
            Deadline deadline = Deadline.in(HANDLER_PATIENCE);
            Pauses.uninterruptibly(() -> station.calls().awaitOthers(deadline));
            station.closeMailbox();
        }
    }

    @Override
    public String toString() {
        return "server '" + name + "' at " + address();
    }

    /** A call that meets a closed mailbox is not known not to have run, so no other server would get it. */
    private void awaitQuiet(Deadline deadline) throws InterruptedException {
        long seen;
        do {
            seen = receiver.turnedAway();
            TimeUnit.NANOSECONDS.sleep(Math.min(QUIET.toNanos(), deadline.leftNs()));
        } while (seen != receiver.turnedAway() && deadline.leftNs() > 0);
    }
}
