package io.tocl.runtime.mail;

import static io.tocl.runtime.mail.Arguments.usable;
import static io.tocl.runtime.mail.Arguments.writable;
import static io.tocl.runtime.waiting.Deadline.FOREVER;
import static io.tocl.runtime.waiting.Deadline.nanos;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.MessageHandler;
import io.tocl.Pieces;
import io.tocl.PreparedTransfer;
import io.tocl.Spawned;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.runtime.waiting.Progress;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A mailbox as users see it: it checks each call and passes it on. Any thread may call. */
final class ThreadMailbox implements Mailbox {
    final Inbox inbox;
    final Outbox outbox;

    @Nullable
    volatile String name;

    /** Whether the runtime itself uses it, so that its losses are none of the user's. */
    volatile boolean internal;

    volatile boolean ignoresLossesAtClose;

    ThreadMailbox(Inbox inbox) {
        this.inbox = inbox;
        outbox = new Outbox(inbox);
    }

    Office office() {
        return inbox.shard.office;
    }

    @Override
    public Address address() {
        return inbox.address;
    }

    @Override
    public void setAttributes(Map<String, String> attributes) {
        checkOpen();
        office().setAttributes(this, attributes);
    }

    @Override
    public Spawned spawn(Address process, String entryPoint, byte[] argument, Duration timeout)
            throws InterruptedException {
        checkOpen();
        Progress.throwIfInterrupted();
        return office().services.get().spawn(address(), process, entryPoint, argument, timeout);
    }

    @Override
    public void send(Address to, int tag, byte[] data) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, data, FOREVER);
    }

    @Override
    public void send(Address to, int tag, MemorySegment data) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, usable(data), FOREVER);
    }

    @Override
    public void send(Address to, int tag, Pieces data) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, usable(data), Manner.BLOCKING);
    }

    @Override
    public void send(Address to, int tag, Loan loan) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, loan, FOREVER);
    }

    @Override
    public void send(Address to, int tag, byte[] data, Duration timeout) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, data, nanos(timeout));
    }

    @Override
    public void send(Address to, int tag, MemorySegment data, Duration timeout) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, usable(data), nanos(timeout));
    }

    @Override
    public void send(Address to, int tag, Loan loan, Duration timeout) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, loan, nanos(timeout));
    }

    @Override
    public Transfer<Void> sendAsync(Address to, int tag, MemorySegment data) {
        checkSend(to, tag);
        return Sending.sendAsync(this, to, tag, usable(data));
    }

    @Override
    public Transfer<Void> sendAsync(Address to, int tag, Pieces data) {
        checkSend(to, tag);
        return Sending.sendAsync(this, to, tag, usable(data), Manner.ASYNC);
    }

    @Override
    public Transfer<Void> sendPinnedAsync(Address to, int tag, MemorySegment data, int rail) {
        checkSend(to, tag);
        Arguments.checkRail(rail, office().settings.rails().size());
        return Sending.sendAsync(this, to, tag, Span.of(usable(data)), new Manner(false, false, rail));
    }

    @Override
    public void sendConfirmed(Address to, int tag, MemorySegment data) throws InterruptedException {
        checkBlockingSend(to, tag);
        Sending.send(this, to, tag, Span.of(usable(data)), Manner.CONFIRMED);
    }

    @Override
    public Transfer<Void> sendConfirmedAsync(Address to, int tag, MemorySegment data) {
        checkSend(to, tag);
        return Sending.sendAsync(this, to, tag, Span.of(usable(data)), Manner.CONFIRMED_ASYNC);
    }

    @Override
    public Message receive(Address from, int tag) throws InterruptedException {
        checkBlockingReceive(from, tag);
        return Objects.requireNonNull(Receiving.receive(inbox, from, tag, FOREVER));
    }

    @Override
    public @Nullable Message poll(Address from, int tag, Duration timeout) throws InterruptedException {
        checkBlockingReceive(from, tag);
        return Receiving.receive(inbox, from, tag, nanos(timeout));
    }

    @Override
    public Envelope receiveInto(Address from, int tag, MemorySegment into) throws InterruptedException {
        checkBlockingReceive(from, tag);
        Receive receive = inbox.shard.newReceive();
        receive.setDestination(writable(into));
        return Receiving.receiveInto(inbox, receive, from, tag);
    }

    @Override
    public Envelope receiveInto(Address from, int tag, Pieces into) throws InterruptedException {
        checkBlockingReceive(from, tag);
        Receive receive = inbox.shard.newReceive();
        receive.setDestination(writable(into));
        return Receiving.receiveInto(inbox, receive, from, tag);
    }

    @Override
    public Transfer<Envelope> receiveIntoAsync(Address from, int tag, MemorySegment into) {
        checkReceive(from, tag);
        Receive receive = new Receive(false);
        receive.setDestination(writable(into));
        return Receiving.receiveAsync(inbox, receive, from, tag);
    }

    @Override
    public Transfer<Envelope> receiveIntoAsync(Address from, int tag, Pieces into) {
        checkReceive(from, tag);
        Receive receive = new Receive(false);
        receive.setDestination(writable(into));
        return Receiving.receiveAsync(inbox, receive, from, tag);
    }

    @Override
    public PreparedTransfer<Void> prepareSend(Address to, int tag, MemorySegment data) {
        checkSend(to, tag);
        usable(data);
        return new Prepared<>(() -> sendAsync(to, tag, data));
    }

    @Override
    public PreparedTransfer<Envelope> prepareReceive(Address from, int tag, MemorySegment into) {
        checkReceive(from, tag);
        writable(into);
        return new Prepared<>(() -> receiveIntoAsync(from, tag, into));
    }

    @Override
    public @Nullable Envelope probe(Address from, int tag) {
        checkReceive(from, tag);
        return Receiving.probe(inbox, from, tag);
    }

    @Override
    public Transfer<Envelope> probeAsync(Address from, int tag) {
        checkReceive(from, tag);
        return Receiving.probeAsync(inbox, from, tag);
    }

    @Override
    public int drain(MessageHandler handler, int limit) {
        checkOpen();
        if (limit < 0) {
            throw new ToclException("the limit of a drain must be 0 or more, not " + limit);
        }
        return Drain.run(inbox, Objects.requireNonNull(handler, "handler"), limit);
    }

    @Override
    public void flush(Duration timeout) throws InterruptedException {
        checkOpen();
        Progress.throwIfInterrupted();
        new Flush(outbox).run(nanos(timeout));
    }

    @Override
    public void ignoreLossesAtClose() {
        ignoresLossesAtClose = true;
    }

    @Override
    public void close() {
        office().close(this);
    }

    @Override
    public String toString() {
        return "mailbox " + (name == null ? "" : name + " at ") + address();
    }

    private void checkBlockingSend(Address to, int tag) throws InterruptedException {
        checkSend(to, tag);
        Progress.throwIfInterrupted();
    }

    private void checkBlockingReceive(Address from, int tag) throws InterruptedException {
        checkReceive(from, tag);
        Progress.throwIfInterrupted();
    }

    private void checkSend(Address to, int tag) {
        checkOpen();
        Arguments.checkSend(to, tag);
    }

    private void checkReceive(Address from, int tag) {
        checkOpen();
        Arguments.checkReceive(from, tag);
    }

    private void checkOpen() {
        if (inbox.isClosed()) {
            throw Failures.closed(address());
        }
    }
}
