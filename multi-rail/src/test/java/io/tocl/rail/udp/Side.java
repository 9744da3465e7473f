package io.tocl.rail.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** A session in virtual time, which sends random frames and checks each byte that the other side's frames bring. */
final class Side implements PathListener {
    private static final MemorySegment NOISE = noise(1 << 20);

    final Commons commons = new Commons(() -> this.strangers++);
    final Cable out;
    final Session session;
    /** How much more it is to send. */
    long quotaBytes;

    long arrivedBytes;
    int strangers;
    /** Like a process that is stopped. */
    boolean paused;

    private final SplittableRandom random;
    private final Buffer inbox = new Buffer(Commons.LARGE_BYTES);
    private final MemorySegment place = new Buffer(Format.MAX_BODY_BYTES).memory;
    private final Queue<Frame> awaited = new ArrayDeque<>();
    private long bodyAt;
    private int missingBodyBytes;

    /** Its head and its body lie in a row in the noise. */
    private record Frame(int at, int headBytes, int bodyBytes) {}

    Side(Terms terms, SplittableRandom random, LongSupplier clock) {
        this.random = random;
        out = new Cable(commons.large, random, clock);
        session = new Session(terms, commons, out, clock.getAsLong());
    }

    boolean awaitsNothing() {
        return awaited.isEmpty() && missingBodyBytes == 0;
    }

    /** Does what a path does when it is polled. */
    void step(Side other, long nowNs) {
        for (int bytes = other.out.read(inbox); bytes > 0; bytes = other.out.read(inbox)) {
            take(inbox, bytes, nowNs);
        }
        if (session.deadlineNs(nowNs) <= nowNs) {
            session.advance(nowNs);
        }
        session.transmit(nowNs);
        while (quotaBytes > 0 && session.backlog.hasRoom()) {
            other.awaited.add(sendFrame());
            session.transmit(nowNs);
        }
    }

    void take(Buffer batch, int bytes, long nowNs) {
        session.accept(batch, bytes, nowNs);
        session.transmit(nowNs);
        try {
            session.receiver.deliver(batch, this);
        } catch (ProtocolException e) {
            throw new AssertionError(e.getMessage(), e);
        }
    }

    @Override
    public void onFrame(MemorySegment buffer, long offset, int headBytes, int bodyBytes) {
        Frame frame = awaited.remove();
        assertThat(missingBodyBytes).isZero();
        assertThat(new Frame(frame.at, headBytes, bodyBytes)).isEqualTo(frame);
        bodyAt = frame.at;
        missingBodyBytes = headBytes + bodyBytes;
        onBody(buffer, offset, headBytes);
    }

    @Override
    public void onBody(MemorySegment buffer, long offset, int bytes) {
        if (bytes > missingBodyBytes
                || MemorySegment.mismatch(buffer, offset, offset + bytes, NOISE, bodyAt, bodyAt + bytes) != -1) {
            throw new AssertionError("wrong bytes after " + arrivedBytes + " right ones");
        }
        bodyAt += bytes;
        missingBodyBytes -= bytes;
        arrivedBytes += bytes;
    }

    @Override
    public MemorySegment place() {
        return random.nextBoolean() ? null : place.asSlice(0, 1 + random.nextInt(missingBodyBytes));
    }

    @Override
    public void onPlaced(int bytes) {
        onBody(place, 0, bytes);
    }

    @Override
    public void onWritable() {
        throw new AssertionError("only a path tells this");
    }

    @Override
    public void onClosed(String why) {
        throw new AssertionError("only a path tells this");
    }

    private Frame sendFrame() {
        int at = random.nextInt((int) NOISE.byteSize() / 2);
        int lead = 1 + random.nextInt(Path.MAX_LEAD_BYTES);
        boolean hasBody = random.nextBoolean();
        int most = hasBody ? Format.MAX_BODY_BYTES : Path.MAX_HEAD_BYTES - lead;
        int rest = (int) Math.min(quotaBytes, 1 + random.nextInt(Math.max(1, most >> random.nextInt(16))));
        if (hasBody) {
            session.backlog.add(NOISE.asSlice(at), lead, Span.of(NOISE), (long) at + lead, rest);
        } else {
            session.backlog.add(NOISE.asSlice(at), lead, NOISE, (long) at + lead, rest);
        }
        quotaBytes -= lead + rest;
        return hasBody ? new Frame(at, lead, rest) : new Frame(at, lead + rest, 0);
    }

    private static MemorySegment noise(int count) {
        byte[] bytes = new byte[count];
        new Random(count).nextBytes(bytes);
        return MemorySegment.ofArray(bytes);
    }
}
