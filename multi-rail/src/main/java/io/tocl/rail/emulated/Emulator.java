package io.tocl.rail.emulated;

import io.tocl.os.Poller;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.spi.SpinLock;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The emulated link of one rail, which all its paths share. Any thread may call. */
public final class Emulator {
    private static final int PACKET_BYTES = 1460;
    /** The least that it takes a reliable transport to notice a lost packet and send it again. */
    private static final long MIN_RECOVERY_NS = 100_000;

    private final SpinLock lock = new SpinLock();
    private final SplittableRandom random = new SplittableRandom();
    private final Emulation emulation;
    private final Poller poller;
    /** When the link has sent all that it was given. */
    private long freeNs = System.nanoTime();

    /** Makes an idle link. */
    public Emulator(Emulation emulation, Poller poller) {
        this.emulation = emulation;
        this.poller = poller;
    }

    /**
     * Lays a new path over this link. Only the polling thread calls.
     *
     * @param taker gets the path to send on, and returns its listener or null
     * @return the listener for {@code path}, or null if the taker has none
     */
    public @Nullable PathListener connect(Path path, Function<Path, @Nullable PathListener> taker) {
        if (!emulation.isActive()) {
            return taker.apply(path);
        }
        EmulatedPath emulated = new EmulatedPath(path, this, poller);
        return emulated.start(taker.apply(emulated));
    }

    /**
     * Puts a frame on the link, and returns when it is through. A lost packet takes the link once more, and holds up its
     * frame for a round trip.
     */
    long carry(int bytes, long nowNs) {
        lock.lock();
        try {
            long lostBytes = 0;
            for (long left = bytes; emulation.loss() > 0 && left > 0; left -= PACKET_BYTES) {
                while (random.nextDouble() < emulation.loss()) {
                    lostBytes += Math.min(left, PACKET_BYTES);
                }
            }
            freeNs = nowNs + Math.max(0, freeNs - nowNs) + nsFor(bytes + lostBytes);
            long recoveryNs = lostBytes == 0 ? 0 : MIN_RECOVERY_NS + 2 * emulation.delayNs();
            return freeNs + emulation.delayNs() + recoveryNs;
        } finally {
            lock.unlock();
        }
    }

    /** Frees the time of a frame that was put on the link and will not travel. */
    void cancel(long bytes) {
        lock.lock();
        try {
            freeNs -= nsFor(bytes);
        } finally {
            lock.unlock();
        }
    }

    private long nsFor(long bytes) {
        return emulation.bitsPerSecond() == 0 ? 0 : bytes * Byte.SIZE * 1_000_000_000 / emulation.bitsPerSecond();
    }
}
