package io.tocl.shm;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.os.Alarm;
import io.tocl.os.Copier;
import io.tocl.os.CrossSpace;
import io.tocl.os.LifeLock;
import io.tocl.os.Poller;
import io.tocl.os.PrivateFiles;
import io.tocl.os.Quietly;
import io.tocl.spi.Block;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Members;
import io.tocl.spi.Transport;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One process's share of its host's shared memory: its links and its pool. Any thread may call. */
public final class ShmTransport implements Transport {
    private static final String CONTACT_KEY = "shm";
    private static final long TEND_INTERVAL_NS = 500_000_000;
    /** A dying process's sockets close a moment before its lock is released. */
    private static final long TEND_AFTER_LOSS_NS = 50_000_000;

    /**
     * What shared memory is set up with.
     *
     * @param folder {@code tocl.shm.dir}
     * @param sizeBytes {@code tocl.shm.size}, or 0 for a little under a quarter of the folder's file system
     * @param inlineBytes {@code tocl.shm.inline}
     * @param directFromBytes {@code tocl.shm.direct}
     * @param nativeCalls {@code tocl.native}
     * @param timeoutNs how long a living process may refuse a connection
     */
    public record Options(
            Path folder, long sizeBytes, int inlineBytes, long directFromBytes, boolean nativeCalls, long timeoutNs) {}

    private final Host host;
    private final Pool pool;
    private final LifeLock life;
    private final Reception reception;
    private final Alarm tending;
    private final String place;
    private final long timeoutNs;
    private final Map<Long, ShmLink> links = new ConcurrentHashMap<>();
    /** For the polling thread: how many of the next rounds of tending also sweep. */
    private int sweepsDue;

    private ShmTransport(Options options, Address self, ShmFiles files, LifeLock life, Poller poller, Members members)
            throws IOException {
        this.life = life;
        timeoutNs = options.timeoutNs();
        Object folderKey =
                Files.readAttributes(files.folder(), BasicFileAttributes.class).fileKey();
        place = System.getProperty("user.name") + ' ' + (folderKey == null ? files.folder() : folderKey);
        Alarm alarm = poller.alarm(this::tend);
        tending = alarm;
        long quarter = files.folder().toFile().getTotalSpace() / 4;
        Budget budget = new Budget(options.sizeBytes() > 0 ? options.sizeBytes() : quarter - quarter / 32);
        Regions regions = new Regions(files, () -> alarm.ringIn(TEND_INTERVAL_NS));
        boolean direct = options.nativeCalls() && CrossSpace.exists();
        host = new Host(
                self.host(),
                files,
                budget,
                regions,
                poller,
                new Copier(options.nativeCalls()),
                Math.min(options.inlineBytes(), Link.MAX_WHOLE_BYTES),
                options.directFromBytes(),
                direct,
                new AtomicLong(),
                new AtomicLong(),
                new AtomicLong());
        pool = new Pool(files, budget, regions);
        files.sweep();
        reception = new Reception(host, members, this);
    }

    /**
     * Takes this process's place in the folder, and removes what dead processes left there.
     *
     * @throws ToclException if the folder cannot be used
     */
    public static ShmTransport open(Options options, Address self, Poller poller, Members members) {
        ShmFiles files = new ShmFiles(options.folder(), self.process());
        LifeLock life = null;
        try {
            if (!Files.isDirectory(options.folder())) {
                PrivateFiles.createFolders(options.folder());
            }
            life = LifeLock.acquire(files.lock(self.process()));
            return new ShmTransport(options, self, files, life, poller, members);
        } catch (IOException e) {
            PrivateFiles.tryDelete(files.socket(self.process()));
            if (life != null) {
                life.close();
            }
            throw new ToclException("cannot use " + options.folder() + " (" + e + "); set tocl.shm.dir", e);
        }
    }

    /** Tells whether a process of this host, which has this contact, can share memory with this one. */
    public boolean reaches(Map<String, String> contact) {
        return place.equals(contact.get(CONTACT_KEY));
    }

    /**
     * Returns a buffer of the pool, or null while there is none.
     *
     * @throws ToclException if the request can never fit, or the folder is full
     * @throws IllegalStateException if this transport is closed
     */
    public @Nullable Block tryBorrow(long bytes) {
        return pool.tryBorrow(bytes);
    }

    /**
     * Copies {@code content} into a buffer of the pool, and returns {@code count} read-only blocks that all show it; or
     * none if there is no room.
     *
     * @throws IllegalStateException if this transport or the content's arena is closed
     */
    public List<Block> tryShare(MemorySegment content, int count) {
        return pool.tryShare(content, count, host.copier());
    }

    @Override
    public Map<String, String> contact() {
        return Map.of(CONTACT_KEY, place);
    }

    @Override
    public Link open(long process, Map<String, String> contact, LinkListener listener) {
        ShmLink link = new ShmLink(host, process, listener, timeoutNs, () -> onEnded(process));
        links.put(process, link);
        link.connect();
        return link;
    }

    @Override
    public void count(Map<String, Long> counters) {
        counters.put("shm.bytes", host.budget().takenBytes());
        counters.put("shm.lent.bytes", pool.lentBytes());
        counters.put("shm.direct.bytes", host.directBytes().get());
        counters.put("shm.copied.bytes", host.copiedBytes().get());
        counters.put("shm.loans.received", host.loansReceived().get());
    }

    @Override
    public void close() {
        Quietly.close(reception);
        for (ShmLink link : List.copyOf(links.values())) {
            link.end("is out of reach, because this process is closed");
        }
        pool.close();
        host.regions().close();
        host.files().sweep();
        life.close();
    }

    private void onEnded(long process) {
        links.remove(process);
        sweepsDue = 3;
        tending.ringIn(TEND_AFTER_LOSS_NS);
    }

    /** Cleans up after the dead. It repeats, since a loan can be with a process that this one has no link to. */
    private void tend() {
        Map<Long, Boolean> known = new HashMap<>();
        LongPredicate isAlive = process -> known.computeIfAbsent(process, host.files()::isAlive);
        pool.reclaim(isAlive);
        host.regions().dropRetired(isAlive);
        if (sweepsDue > 0) {
            sweepsDue--;
            host.files().sweep();
        }
        if (sweepsDue > 0 || !host.regions().isEmpty()) {
            tending.ringIn(TEND_INTERVAL_NS);
        }
    }
}
