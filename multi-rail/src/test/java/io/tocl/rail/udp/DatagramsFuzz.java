package io.tocl.rail.udp;

import io.tocl.rail.PathListener;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Datagrams with a sound checksum and token, for a side that is sending: each is a length, a kind, and its fields. */
public final class DatagramsFuzz {
    private DatagramsFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        ByteBuffer in = ByteBuffer.wrap(input);
        Pair pair = new Pair(1);
        Session session = pair.called.session;
        session.backlog.add(MemorySegment.ofArray(new byte[8]), 8, MemorySegment.ofArray(new byte[5000]), 0, 5000);
        Buffer batch = new Buffer(Commons.LARGE_BYTES);
        try {
            while (in.remaining() > 2 && !session.isClosedByPeer()) {
                byte[] fields = new byte[Math.min(in.get() & 0xff, in.remaining() - 1)];
                int kind = in.get();
                in.get(fields);
                int length = Format.NEWEST + fields.length;
                batch.bytes.put(Format.NEWEST, fields);
                batch.seal(0, kind, length, Pair.CALLER_TOKEN);
                pair.nowNs += Pair.MS;
                session.accept(batch, length, pair.nowNs);
                session.receiver.deliver(batch, new Toucher());
                session.advance(pair.nowNs);
                session.transmit(pair.nowNs);
            }
        } catch (ProtocolException _) {
            // The one refusal that is allowed.
        }
    }

    /** Fails if what it is given lies outside its buffer. */
    private static final class Toucher implements PathListener {
        @Override
        public void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes) {
            onBody(buffer, offset, headBytes);
        }

        @Override
        public void onBody(MemorySegment buffer, long offset, int bytes) {
            var _ = buffer.asSlice(offset, bytes);
        }

        @Override
        public MemorySegment place() {
            return null;
        }

        @Override
        public void onPlaced(int bytes) {
            throw new AssertionError("no place was given");
        }

        @Override
        public void onWritable() {}

        @Override
        public void onClosed(String why) {}
    }
}
