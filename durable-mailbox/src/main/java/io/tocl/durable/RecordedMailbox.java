package io.tocl.durable;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.MessageHandler;
import io.tocl.Pieces;
import io.tocl.PreparedTransfer;
import io.tocl.Spawned;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A mailbox that hands all that it receives to a {@link Recorder}. Threads may share one. */
final class RecordedMailbox implements Mailbox {
    private final Mailbox mailbox;
    private final Recorder recorder;

    RecordedMailbox(Mailbox mailbox, Recorder recorder) {
        this.mailbox = mailbox;
        this.recorder = recorder;
    }

    @Override
    public Address address() {
        return mailbox.address();
    }

    @Override
    public void setAttributes(Map<String, String> attributes) {
        mailbox.setAttributes(attributes);
    }

    @Override
    public Spawned spawn(Address process, String entryPoint, byte[] argument, Duration timeout)
            throws InterruptedException {
        return mailbox.spawn(process, entryPoint, argument, timeout);
    }

    @Override
    public void send(Address to, int tag, byte[] data) throws InterruptedException {
        mailbox.send(to, tag, data);
    }

    @Override
    public void send(Address to, int tag, MemorySegment data) throws InterruptedException {
        mailbox.send(to, tag, data);
    }

    @Override
    public void send(Address to, int tag, Pieces data) throws InterruptedException {
        mailbox.send(to, tag, data);
    }

    @Override
    public void send(Address to, int tag, Loan loan) throws InterruptedException {
        mailbox.send(to, tag, loan);
    }

    @Override
    public void send(Address to, int tag, byte[] data, Duration timeout) throws InterruptedException {
        mailbox.send(to, tag, data, timeout);
    }

    @Override
    public void send(Address to, int tag, MemorySegment data, Duration timeout) throws InterruptedException {
        mailbox.send(to, tag, data, timeout);
    }

    @Override
    public void send(Address to, int tag, Loan loan, Duration timeout) throws InterruptedException {
        mailbox.send(to, tag, loan, timeout);
    }

    @Override
    public Transfer<Void> sendAsync(Address to, int tag, MemorySegment data) {
        return mailbox.sendAsync(to, tag, data);
    }

    @Override
    public Transfer<Void> sendAsync(Address to, int tag, Pieces data) {
        return mailbox.sendAsync(to, tag, data);
    }

    @Override
    public Transfer<Void> sendPinnedAsync(Address to, int tag, MemorySegment data, int rail) {
        return mailbox.sendPinnedAsync(to, tag, data, rail);
    }

    @Override
    public void sendConfirmed(Address to, int tag, MemorySegment data) throws InterruptedException {
        mailbox.sendConfirmed(to, tag, data);
    }

    @Override
    public Transfer<Void> sendConfirmedAsync(Address to, int tag, MemorySegment data) {
        return mailbox.sendConfirmedAsync(to, tag, data);
    }

    @Override
    public Message receive(Address from, int tag) throws InterruptedException {
        return record(mailbox.receive(from, tag));
    }

    @Override
    public @Nullable Message poll(Address from, int tag, Duration timeout) throws InterruptedException {
        Message message = mailbox.poll(from, tag, timeout);
        return message == null ? null : record(message);
    }

    @Override
    public Envelope receiveInto(Address from, int tag, MemorySegment into) throws InterruptedException {
        Envelope envelope = mailbox.receiveInto(from, tag, into);
        recorder.add(envelope, into);
        return envelope;
    }

    @Override
    public Envelope receiveInto(Address from, int tag, Pieces into) throws InterruptedException {
        Envelope envelope = mailbox.receiveInto(from, tag, into);
        recorder.add(envelope, into);
        return envelope;
    }

    @Override
    public Transfer<Envelope> receiveIntoAsync(Address from, int tag, MemorySegment into) {
        return new RecordedTransfer(
                mailbox.receiveIntoAsync(from, tag, into), envelope -> recorder.add(envelope, into));
    }

    @Override
    public Transfer<Envelope> receiveIntoAsync(Address from, int tag, Pieces into) {
        return new RecordedTransfer(
                mailbox.receiveIntoAsync(from, tag, into), envelope -> recorder.add(envelope, into));
    }

    @Override
    public PreparedTransfer<Void> prepareSend(Address to, int tag, MemorySegment data) {
        return mailbox.prepareSend(to, tag, data);
    }

    @Override
    public PreparedTransfer<Envelope> prepareReceive(Address from, int tag, MemorySegment into) {
        PreparedTransfer<Envelope> prepared = mailbox.prepareReceive(from, tag, into);
        return () -> new RecordedTransfer(prepared.start(), envelope -> recorder.add(envelope, into));
    }

    @Override
    public @Nullable Envelope probe(Address from, int tag) {
        return mailbox.probe(from, tag);
    }

    @Override
    public Transfer<Envelope> probeAsync(Address from, int tag) {
        return mailbox.probeAsync(from, tag);
    }

    @Override
    public int drain(MessageHandler handler, int limit) {
        Objects.requireNonNull(handler, "handler");
        MessageHandler recording = (source, tag, payload) -> {
            recorder.add(source, tag, payload);
            handler.onMessage(source, tag, payload);
        };
        return mailbox.drain(recording, limit);
    }

    @Override
    public void flush(Duration timeout) throws InterruptedException {
        mailbox.flush(timeout);
    }

    @Override
    public void ignoreLossesAtClose() {
        mailbox.ignoreLossesAtClose();
    }

    @Override
    public void close() {
        try (recorder) {
            mailbox.close();
        }
    }

    @Override
    public String toString() {
        return "recorded " + mailbox;
    }

    private Message record(Message message) {
        recorder.add(message.source(), message.tag(), message.segment());
        return message;
    }
}
