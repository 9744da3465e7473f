package io.tocl.pushpull;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.rail.Path;
import io.tocl.rail.stripe.Striping;
import io.tocl.spi.Block;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** An endpoint with one lane, whose frames a test carries by hand. It pulls each short offer at once, and refuses the others. */
final class Recorder implements LinkListener, Path {
    private static final int MAX_PULLED_BYTES = 1 << 20;

    /** What was sent on the lane. */
    record Frame(MemorySegment head, MemorySegment body) {}

    final ArrayDeque<Frame> sent = new ArrayDeque<>();
    /** Each message that has arrived, as {@link #describe} puts it. */
    final List<String> received = new ArrayList<>();

    final Endpoint endpoint;

    private final SpinLock lock = new SpinLock();
    private final Lane lane;

    Recorder(PushPolicy push) {
        Terms terms = new Terms(push, Striping.ADAPTIVE, 30_000_000_000L, new PushedBuffer(1 << 20), new Tally());
        endpoint = new Endpoint(terms, this, () -> {}, 0);
        lane = endpoint.attach(this, 0, 1, 0);
    }

    static String describe(long source, long target, int tag, MemorySegment payload) {
        return source + " " + target + " " + tag + " " + HexFormat.of().formatHex(payload.toArray(JAVA_BYTE));
    }

    void sendWhole(long source, long target, int tag, MemorySegment payload) {
        long at = endpoint.claim((int) payload.byteSize());
        MemorySegment.copy(payload, 0, endpoint.buffer(), at, payload.byteSize());
        endpoint.commit(source, target, tag);
    }

    void offer(long source, long target, int tag, MemorySegment payload) {
        endpoint.offer(new Offered(source, target, tag, Span.of(payload), false), true);
    }

    /** Makes the first offer of the link, a confirmed one, and takes it back. */
    void offerAndWithdraw(long source, long target, int tag, MemorySegment payload) {
        Offered message = new Offered(source, target, tag, Span.of(payload), true);
        endpoint.offer(message, false);
        endpoint.withdraw(message);
    }

    void take(Frame frame) throws MalformedFrameException {
        int bodyBytes = (int) frame.body.byteSize();
        endpoint.onFrame(lane, frame.head, 0, (int) frame.head.byteSize(), bodyBytes, 0);
        if (bodyBytes > 0) {
            endpoint.onBody(lane, frame.body, 0, bodyBytes, 0);
        }
        endpoint.transmit(0);
    }

    /** Carries one frame each way, if there is one. Returns whether there was any. */
    boolean trade(Recorder other) throws MalformedFrameException {
        endpoint.transmit(0);
        other.endpoint.transmit(0);
        boolean any = !sent.isEmpty() || !other.sent.isEmpty();
        if (!sent.isEmpty()) {
            other.take(sent.removeFirst());
        }
        if (!other.sent.isEmpty()) {
            take(other.sent.removeFirst());
        }
        return any;
    }

    @Override
    public SpinLock lock() {
        return lock;
    }

    @Override
    public void onMessage(long source, long target, int tag, MemorySegment buffer, long offset, int length) {
        received.add(describe(source, target, tag, buffer.asSlice(offset, length)));
    }

    @Override
    public void onBlock(long source, long target, int tag, Block block, long length) {
        throw new AssertionError("a block has crossed hosts");
    }

    @Override
    public Landing onOffer(long source, long target, int tag, long length, boolean confirmed, Incoming data) {
        int place = received.size();
        received.add("offered");
        MemorySegment into = MemorySegment.ofArray(new byte[length <= MAX_PULLED_BYTES ? (int) length : 0]);
        if (length <= MAX_PULLED_BYTES) {
            data.pull(Span.of(into));
        } else {
            data.refuse();
        }
        return new Landing() {
            @Override
            public void landed() {
                received.set(place, describe(source, target, tag, into));
            }

            @Override
            public void withdrawn() {}

            @Override
            public void spoiled() {}
        };
    }

    @Override
    public void onRoom() {}

    @Override
    public void onLost(String how) {}

    @Override
    public int maxBodyBytes() {
        return 4096;
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        MemorySegment head = MemorySegment.ofArray(new byte[leadBytes + restBytes]);
        MemorySegment.copy(lead, 0, head, 0, leadBytes);
        MemorySegment.copy(rest, restOffset, head, leadBytes, restBytes);
        sent.addLast(new Frame(head, MemorySegment.NULL));
    }

    @Override
    public void send(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        MemorySegment copy = MemorySegment.ofArray(new byte[bodyBytes]);
        body.read(bodyOffset, copy, 0, bodyBytes);
        sent.addLast(new Frame(MemorySegment.ofArray(lead.asSlice(0, leadBytes).toArray(JAVA_BYTE)), copy));
    }

    @Override
    public void close() {}

    private record Offered(long source, long target, int tag, Span data, boolean isConfirmed) implements Outgoing {
        @Override
        public boolean isAwaited() {
            return false;
        }

        @Override
        public long ticket() {
            return 0;
        }

        @Override
        public void setTicket(long ticket) {}

        @Override
        public void landed() {}

        @Override
        public void refused() {}

        @Override
        public void spoiled() {}

        @Override
        public void lost(String how) {}
    }
}
