package io.tocl.rail.udp;

import io.tocl.rail.Sockets;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** One direction of a network in virtual time: a queue before a bottleneck, then a delay, and faults on the way. */
final class Cable implements Outlet {
    double bytesPerNs = 0.125;
    long queueNs = 10_000_000;
    long delayNs = 50_000;
    /** Each datagram takes up to this much longer, and so may be overtaken. */
    long jitterNs;

    double loss;
    double duplication;
    double damage;
    int maxDatagramBytes = 1472;
    /** Like a socket that is full. */
    boolean clear = true;

    long sentBytes;
    long overflowBytes;

    private final Pool pool;
    private final SplittableRandom random;
    private final LongSupplier clock;
    private final PriorityQueue<Datagram> underWay =
            new PriorityQueue<>(Comparator.comparingLong(Datagram::dueNs).thenComparingLong(Datagram::order));
    private long freeNs;
    private long count;

    @SuppressWarnings("ArrayRecordComponent") // never compared for equality
    private record Datagram(long dueNs, long order, byte[] bytes) {}

    Cable(Pool pool, SplittableRandom random, LongSupplier clock) {
        this.pool = pool;
        this.random = random;
        this.clock = clock;
    }

    @Override
    public boolean isClear() {
        return clear;
    }

    @Override
    public void send(Buffer batch, int batchBytes, int datagramBytes) {
        if (!clear) {
            throw new AssertionError("a batch for an outlet that is not clear");
        }
        for (int at = 0; at < batchBytes; at += datagramBytes) {
            byte[] bytes = new byte[Math.min(datagramBytes, batchBytes - at)];
            batch.bytes.get(at, bytes);
            carry(bytes);
        }
        pool.give(batch);
    }

    /** Returns when the next datagram arrives. */
    long nextNs() {
        return underWay.isEmpty() ? Long.MAX_VALUE : underWay.peek().dueNs;
    }

    /** Joins datagrams that have arrived, as the system does, and returns their length. */
    int read(Buffer into) {
        int at = 0;
        while (nextNs() <= clock.getAsLong() && at + underWay.peek().bytes.length <= Sockets.MAX_WRITE_BYTES) {
            byte[] bytes = underWay.remove().bytes;
            into.bytes.put(at, bytes);
            at += bytes.length;
        }
        return at;
    }

    private void carry(byte[] bytes) {
        long nowNs = clock.getAsLong();
        sentBytes += bytes.length;
        if (freeNs - nowNs > queueNs) {
            overflowBytes += bytes.length;
            return;
        }
        freeNs = Math.max(freeNs, nowNs) + (long) (bytes.length / bytesPerNs);
        if (bytes.length > maxDatagramBytes || random.nextDouble() < loss) {
            return;
        }
        if (random.nextDouble() < damage) {
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        }
        for (int copies = random.nextDouble() < duplication ? 2 : 1; copies > 0; copies--) {
            underWay.add(new Datagram(freeNs + delayNs + random.nextLong(jitterNs + 1), count++, bytes));
        }
    }
}
