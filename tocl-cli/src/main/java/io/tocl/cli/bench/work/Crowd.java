package io.tocl.cli.bench.work;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Transfer;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.process.Failure;
import java.lang.foreign.MemorySegment;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Many processes that all send to each other, and what a peer costs before and after. The followers get to know each other
 * in two halves, so that the memory that the second adds has nothing in it that a process needs only once.
 */
final class Crowd implements Drill {
    private static final int FINDING = 2;
    private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(30);

    /** Links give back what they have grown by within two seconds. */
    private static final Duration UNTIL_IDLE = Duration.ofSeconds(3);

    private static final int TOKEN_BYTES = Long.BYTES;

    /** Another process, with the memory for what goes to it and comes from it. */
    private record Other(int rank, Address address, MemorySegment out, MemorySegment in) {}

    private final List<Other> others = new ArrayList<>();
    private long exchanges;

    @Override
    public void play(Side side, Lockstep steps) throws InterruptedException {
        steps.meet();
        long linksBefore = sum(side, "peers.open");
        lookUpAll(side, steps);
        steps.meet();
        steps.reportOnce(
                Figure.UNUSED_CONNECTIONS,
                gather(side, steps, (double) (sum(side, "peers.open") - linksBefore))
                        .max());

        int followers = others.size();
        IntPredicate near = rank -> distance(steps.rank(), rank, followers) <= followers / 4;
        exchange(side, steps, rank -> steps.leads() || rank == 0 || near.test(rank));
        long peersBefore = sum(side, "peers.open");
        long bytesBefore = idleBytes(side, steps);
        exchange(side, steps, rank -> steps.leads() || rank == 0 || !near.test(rank));
        long morePeers = Math.max(1, sum(side, "peers.open") - peersBefore);
        double bytesEach = (double) (idleBytes(side, steps) - bytesBefore) / morePeers;
        steps.reportOnce(
                Figure.PEER_MEMORY, gather(side, steps, bytesEach / 1024).median());

        for (int round = 0; round < side.pace().rounds(); round++) {
            steps.reportOnce(Figure.ALL_EXCHANGED, exchange(side, steps, _ -> true) / 1e6);
        }
        steps.reportOnce(
                Figure.CONNECTIONS,
                gather(side, steps, (double) connections(side)).max());
        long datagrams = sum(side, ".datagrams.sent");
        if (datagrams > 0) {
            steps.reportOnce(Figure.TOKEN_SHARE, 100.0 * TOKEN_BYTES * datagrams / railBytes(side));
        }
        steps.meet();
    }

    private void lookUpAll(Side side, Lockstep steps) throws InterruptedException {
        for (int rank = 0; rank < side.count(Parameter.RANKS); rank++) {
            if (rank != steps.rank()) {
                Address address =
                        rank == 0 ? side.peer() : side.tocl().lookup(BenchWorker.followerName(rank), LOOKUP_TIMEOUT);
                others.add(new Other(rank, address, Side.allocate(side.size()), Side.allocate(side.size())));
            }
        }
    }

    /** Trades a message with each chosen rank, all at once, and checks every byte. Returns the time until all had theirs. */
    private long exchange(Side side, Lockstep steps, IntPredicate chosen) throws InterruptedException {
        exchanges++;
        List<Other> partners =
                others.stream().filter(other -> chosen.test(other.rank)).toList();
        List<Transfer<Envelope>> receives = new ArrayList<>();
        for (Other other : partners) {
            Payload.stamp(other.out, number(steps.rank(), other.rank));
            Payload.fillBody(other.out, number(steps.rank(), other.rank));
            receives.add(side.me().receiveIntoAsync(other.address, Side.DATA, other.in));
        }
        steps.meet();
        long startNs = System.nanoTime();
        steps.meet();
        List<Transfer<?>> transfers = new ArrayList<>(receives);
        for (Other other : partners) {
            transfers.add(side.me().sendAsync(other.address, Side.DATA, other.out));
        }
        for (Transfer<?> transfer : transfers) {
            transfer.await();
        }
        steps.meet();
        long tookNs = System.nanoTime() - startNs;
        for (Other other : partners) {
            Payload.checkStamp(other.in, number(other.rank, steps.rank()));
            Payload.checkBody(other.in, number(other.rank, steps.rank()));
        }
        if (sum(side, "peers.lost") + sum(side, "frames.malformed") > 0) {
            throw new Failure("a process has lost a peer, or has met a malformed frame");
        }
        return tookNs;
    }

    /** Tells apart all messages of a run. */
    private long number(int from, int to) {
        long ranks = others.size() + 1L;
        return (exchanges * ranks + from) * ranks + to;
    }

    /** Returns, in the leader, the values of all followers. */
    private Spread gather(Side side, Lockstep steps, double own) throws InterruptedException {
        MemorySegment word = MemorySegment.ofArray(new double[] {own});
        if (!steps.leads()) {
            side.me().send(side.peer(), FINDING, word);
            return Spread.of(List.of(own));
        }
        List<Double> values = new ArrayList<>();
        for (Other other : others) {
            side.me().receiveInto(other.address, FINDING, word);
            values.add(word.get(JAVA_DOUBLE, 0));
        }
        return Spread.of(values);
    }

    /** Returns the live heap, the direct buffers and the shared memory that this process has made, after a rest. */
    private static long idleBytes(Side side, Lockstep steps) throws InterruptedException {
        Thread.sleep(UNTIL_IDLE);
        long bytes = sum(side, "shm.bytes") + sum(side, ".aeron.log.bytes") + Mailboxes.liveHeapBytes();
        for (BufferPoolMXBean pool : ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class)) {
            bytes += pool.getName().equals("direct") ? pool.getMemoryUsed() : 0;
        }
        steps.meet();
        return bytes;
    }

    /** Returns the paths on all rails, or the links if those are more, as they are within a host. */
    private static long connections(Side side) {
        return Math.max(sum(side, ".paths"), sum(side, "peers.open"));
    }

    private static long railBytes(Side side) {
        Map<String, Long> counters = side.tocl().counters();
        return IntStream.range(0, RailCounters.rails(counters))
                .mapToLong(rail -> RailCounters.sent(counters, rail))
                .sum();
    }

    private static long sum(Side side, String nameEnd) {
        return side.tocl().counters().entrySet().stream()
                .filter(counter -> counter.getKey().endsWith(nameEnd))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    /** Returns how far apart two are on a ring. */
    private static int distance(int one, int other, int ring) {
        return Math.min(Math.floorMod(one - other, ring), Math.floorMod(other - one, ring));
    }
}
