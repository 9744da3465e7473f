package io.tocl.benchmarks.aeron;

import io.aeron.Aeron;
import io.aeron.CommonContext;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.BufferClaim;
import io.aeron.logbuffer.FragmentHandler;
import io.tocl.cli.process.Failure;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.AgentInvoker;
import org.jspecify.annotations.Nullable;

/**
 * One stream to the other JVM and one from it, with busy waiting. It runs the client, and the driver if that is in this
 * JVM, when the stream is full or has long been empty. Over UDP, where the driver moves the data, it runs that
 * whenever there is nothing to read. One thread uses it.
 */
final class Link {
    private static final int FRAGMENT_LIMIT = 256;
    private static final int EMPTY_POLLS_PER_SERVICE = 4096;

    private final AgentInvoker client;
    private final @Nullable AgentInvoker driver;
    private final ExclusivePublication out;
    private final Image in;
    private final BufferClaim claim = new BufferClaim();
    private final @Nullable AgentInvoker mover;
    private int emptyPolls;

    /** One direction. */
    record Lane(String channel, int stream) {}

    /** The client has closed, because its driver has stopped. */
    static final class DriverGone extends Failure {
        private static final long serialVersionUID = 1;

        DriverGone() {
            super("Aeron's media driver has stopped");
        }
    }

    /** Waits until both streams are connected. */
    Link(Aeron aeron, Lane outward, Lane inward) throws InterruptedException {
        client = aeron.conductorAgentInvoker();
        driver = aeron.context().driverAgentInvoker();
        mover = outward.channel().equals(CommonContext.IPC_CHANNEL) ? null : driver;
        out = aeron.addExclusivePublication(outward.channel(), outward.stream());
        Subscription subscription = aeron.addSubscription(inward.channel(), inward.stream());
        while (!out.isConnected() || subscription.hasNoImages()) {
            service();
            Thread.sleep(1);
        }
        in = subscription.imageAtIndex(0);
    }

    void send(DirectBuffer message) throws InterruptedException {
        for (long result = offer(message); result < 0; result = offer(message)) {
            if (result == Publication.CLOSED || result == Publication.MAX_POSITION_EXCEEDED) {
                throw new Failure("Aeron's publication failed: " + Publication.errorString(result));
            }
            service();
        }
    }

    /** Waits for one fragment or more. Aeron swallows what a handler throws, so the handler must not. */
    void receive(FragmentHandler handler) throws InterruptedException {
        while (in.poll(handler, FRAGMENT_LIMIT) == 0) {
            if (mover == null) {
                Thread.onSpinWait();
            } else {
                mover.invoke();
            }
            if (++emptyPolls == EMPTY_POLLS_PER_SERVICE) {
                emptyPolls = 0;
                service();
            }
        }
    }

    /** A bare stamp is written straight into the log, which is Aeron's quickest way. */
    private long offer(DirectBuffer message) {
        if (message.capacity() != Long.BYTES) {
            return out.offer(message);
        }
        long result = out.tryClaim(Long.BYTES, claim);
        if (result > 0) {
            claim.buffer().putLong(claim.offset(), message.getLong(0));
            claim.commit();
        }
        return result;
    }

    private void service() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (driver != null) {
            driver.invoke();
        }
        client.invoke();
        if (client.isClosed()) {
            throw new DriverGone(); // the logs are unmapped now, and must not be touched again
        }
    }
}
