package io.tocl.shm;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.tocl.Address;
import io.tocl.os.Mapping;
import io.tocl.os.Poller;
import io.tocl.spi.Block;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Members;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import io.tocl.spi.Transport;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;

/** A process with one link, whose ring a test reads along. It pulls each offer at once, unless the tag is negative. */
final class Watched implements LinkListener, Members, Landing, AutoCloseable {
    final Poller poller = new Poller();
    final ShmTransport transport;
    Link link;

    private final SpinLock lock = new SpinLock();
    private final Path folder;
    private final long self;
    private Mapping ring;
    private long readAt = 512;

    Watched(Path folder, long self) throws IOException {
        this.folder = folder;
        this.self = self;
        ShmTransport.Options options = new ShmTransport.Options(folder, 16 << 20, 64 << 10, 256 << 10, true, 1L << 40);
        transport = ShmTransport.open(options, new Address(7, self, 0), poller, this);
    }

    /** Returns some words of memory, in hexadecimal. */
    static String words(MemorySegment memory, long at, long count) {
        StringJoiner words = new StringJoiner(" ");
        for (int i = 0; i < count; i++) {
            words.add(Long.toHexString(memory.get(JAVA_LONG, at + 8L * i)));
        }
        return words.toString();
    }

    void call(long peer) throws IOException {
        link = transport.open(peer, Map.of(), this);
        ring = Mapping.open(folder.resolve("tocl-%x.ring.%x".formatted(self, peer)));
    }

    MemorySegment ring() {
        return ring.memory();
    }

    /** Polls once, and returns a line for each record that is new in its ring. */
    String poll(String label) {
        poller.pollAll();
        StringBuilder records = new StringBuilder();
        for (long first = ring().get(JAVA_LONG, readAt); first != 0; first = ring().get(JAVA_LONG, readAt)) {
            long bytes = 24 + (first >>> 32 & 0xff_ffff);
            records.append(label).append(words(ring(), readAt, bytes / 8)).append('\n');
            readAt += Math.ceilDiv(bytes, 32) * 32;
        }
        return records.toString();
    }

    @Override
    public void close() {
        transport.close();
        ring.close();
        poller.close();
    }

    @Override
    public Link admit(long host, long process, Transport caller) {
        return link;
    }

    @Override
    public boolean isGone(long process) {
        return false;
    }

    @Override
    public SpinLock lock() {
        return lock;
    }

    @Override
    public Landing onOffer(long source, long target, int tag, long length, boolean confirmed, Incoming data) {
        if (tag < 0) {
            data.refuse();
        } else {
            data.pull(Span.of(Arena.ofAuto().allocate(length)));
        }
        return this;
    }

    @Override
    public void onMessage(long source, long target, int tag, MemorySegment buffer, long offset, int length) {}

    @Override
    public void onBlock(long source, long target, int tag, Block block, long length) {}

    @Override
    public void onRoom() {}

    @Override
    public void onLost(String how) {}

    @Override
    public void landed() {}

    @Override
    public void withdrawn() {}

    @Override
    public void spoiled() {}
}
