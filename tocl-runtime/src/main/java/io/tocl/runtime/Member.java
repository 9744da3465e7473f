package io.tocl.runtime;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Entry;
import io.tocl.EntryPoint;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.Watch;
import io.tocl.os.Poller;
import io.tocl.registry.Directory;
import io.tocl.registry.DirectoryProvider;
import io.tocl.registry.FolderDirectory;
import io.tocl.registry.Ids;
import io.tocl.registry.ProcessEntry;
import io.tocl.registry.Profile;
import io.tocl.registry.ZooKeeperPlace;
import io.tocl.runtime.mail.Failures;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.mail.Sharing;
import io.tocl.runtime.net.NetTransport;
import io.tocl.runtime.settings.Settings;
import io.tocl.runtime.steward.ChildJvm;
import io.tocl.runtime.steward.Steward;
import io.tocl.runtime.waiting.Progress;
import io.tocl.shm.ShmTransport;
import io.tocl.spi.Block;
import io.tocl.spi.Transport;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One process of a cluster. It opens its parts in order, and closes them in reverse. Any thread may call. */
final class Member implements Tocl {
    /** Other processes return buffers without telling, so a borrower has to look again and again. */
    private static final long MIN_BORROW_PAUSE_NS = 20_000;

    private static final long MAX_BORROW_PAUSE_NS = 10_000_000;

    private final Address self;
    private final String cluster;
    private final Map<String, String> given;
    private final Settings settings;
    private final Directory directory;
    private final Progress progress;
    private final Office office;
    private final ShmTransport shm;
    private final NetTransport net;
    private final Deque<Runnable> closers;
    private final ReentrantLock closing = new ReentrantLock();
    private volatile boolean closed;
    private final AtomicReference<@Nullable Steward> steward = new AtomicReference<>();

    private Member(String cluster, Map<String, String> given, @Nullable Address parent, Deque<Runnable> closers)
            throws IOException {
        this.cluster = cluster;
        settings = Settings.load(given);
        this.given = Map.copyOf(given);
        this.closers = closers;
        String hostName = settings.host() != null ? settings.host() : Ids.thisHostName();
        self = new Address(Ids.host(hostName), Ids.newProcess(), 0);
        directory = openDirectory(cluster, settings);
        closers.push(directory::close);
        Poller poller = new Poller();
        closers.push(poller::close);
        progress = new Progress(poller, settings.waitMode());
        office = new Office(self, settings, directory, poller, progress, this::pathTo, this::steward);
        closers.push(office::release);
        ShmTransport.Options options = new ShmTransport.Options(
                settings.shmDir(),
                settings.shmSizeBytes(),
                settings.shmInlineBytes(),
                settings.shmDirectBytes(),
                settings.nativeCalls(),
                settings.peerTimeoutNs());
        shm = ShmTransport.open(options, self, poller, office.members());
        closers.push(shm::close);
        net = NetTransport.open(settings, self, directory::secret, poller, office.members());
        closers.push(net::close);

        Map<String, String> contact = new HashMap<>(shm.contact());
        contact.putAll(net.contact());
        long pid = ProcessHandle.current().pid();
        Profile profile = new Profile(parent, settings.processAttributes(), settings.hostAttributes());
        directory.register(new ProcessEntry(self.host(), self.process(), hostName, pid, contact, profile));
        directory.sweep();
        progress.start();
        closers.push(progress::stop);
    }

    static Member join(String cluster, Map<String, String> given, @Nullable Address parent) {
        Deque<Runnable> closers = new ArrayDeque<>();
        try {
            Member member = new Member(cluster, given, parent, closers);
            Exit.closeAtExit(member);
            return member;
        } catch (IOException e) {
            runAll(closers);
            throw new ToclException(
                    "cannot open a selector (" + e.getMessage() + "); raise the limit on open files", e);
        } catch (RuntimeException e) {
            runAll(closers);
            throw e;
        }
    }

    @Override
    public Address address() {
        return self;
    }

    @Override
    public List<Entry> query(Query query) throws InterruptedException {
        checkOpen();
        return directory.query(query);
    }

    @Override
    public Watch watch(Query query) throws InterruptedException {
        checkOpen();
        return directory.watch(query);
    }

    @Override
    public Transfer<Void> whenGone(Address address) {
        checkOpen();
        return office.whenGone(address);
    }

    @Override
    public void offer(String entryPoint, EntryPoint code) {
        checkOpen();
        steward().offers().offer(entryPoint, code);
    }

    @Override
    public void offerProcess(String entryPoint, Class<? extends EntryPoint> code, String... jvmOptions) {
        checkOpen();
        ChildJvm jvm = new ChildJvm(cluster, given, SpawnedProcess.class, code, List.of(jvmOptions));
        steward().offers().offer(entryPoint, jvm);
    }

    @Override
    public int rank() {
        return settings.rank();
    }

    @Override
    public int ranks() {
        return settings.ranks();
    }

    @Override
    public Mailbox enroll() {
        return office.enroll();
    }

    @Override
    public Mailbox enroll(String name) {
        return enroll(name, Map.of());
    }

    @Override
    public Mailbox enroll(String name, Map<String, String> attributes) {
        return office.enroll(name, attributes);
    }

    @Override
    public Address lookup(String name, Duration timeout) throws InterruptedException {
        checkOpen();
        return directory.lookup(name, timeout);
    }

    @Override
    public Loan borrow(long bytes) throws InterruptedException {
        if (bytes < 0) {
            throw new ToclException("cannot borrow " + bytes + " bytes");
        }
        Progress.throwIfInterrupted();
        for (long pauseNs = MIN_BORROW_PAUSE_NS; ; pauseNs = Math.min(2 * pauseNs, MAX_BORROW_PAUSE_NS)) {
            checkOpen();
            try {
                Block block = shm.tryBorrow(bytes);
                if (block != null) {
                    return office.lend(block, bytes);
                }
            } catch (IllegalStateException e) {
                checkOpen();
                throw e;
            }
            progress.pause(pauseNs);
        }
    }

    @Override
    public List<Loan> share(MemorySegment data, int count) {
        checkOpen();
        try {
            return Sharing.share(office, shm::tryShare, data, count);
        } catch (IllegalStateException e) {
            checkOpen();
            throw e;
        }
    }

    @Override
    public <K> CompletionQueue<K> newCompletionQueue(int capacity) {
        checkOpen();
        return office.newCompletionQueue(capacity);
    }

    @Override
    public void resizePushedBuffer(long bytes) {
        checkOpen();
        if (bytes < 0) {
            throw new ToclException("the pushed buffer must have 0 bytes or more, not " + bytes);
        }
        net.resizePushedBuffer(bytes);
    }

    @Override
    public Map<String, Long> counters() {
        Map<String, Long> counters = new TreeMap<>();
        office.count(counters);
        shm.count(counters);
        net.count(counters);
        return Collections.unmodifiableMap(counters);
    }

    @Override
    public void close() {
        closing.lock(); // a second caller returns only when all is released: it may be the JVM's exit
        try {
            if (closed) {
                return;
            }
            Steward opened = steward.get();
            if (opened != null) {
                opened.close(settings.closeTimeoutNs()); // first, since its children still use this process
            }
            closed = true;
            ToclException undelivered;
            try {
                undelivered = office.leave();
            } finally {
                runAll(closers);
                Exit.forget(this);
            }
            if (undelivered != null) {
                throw undelivered;
            }
        } finally {
            closing.unlock();
        }
    }

    @Override
    public String toString() {
        return "process " + Long.toHexString(self.process());
    }

    Settings settings() {
        return settings;
    }

    Office office() {
        return office;
    }

    NetTransport net() {
        return net;
    }

    /** Made on first use, which most processes never come to. */
    Steward steward() {
        Steward made = steward.get();
        if (made != null) {
            return made;
        }
        made = new Steward(this, office);
        return Objects.requireNonNullElse(steward.compareAndExchange(null, made), made);
    }

    private static Directory openDirectory(String cluster, Settings settings) {
        ZooKeeperPlace zooKeeper = settings.zooKeeper();
        return zooKeeper == null
                ? FolderDirectory.open(settings.directory(), cluster, settings.secretFile())
                : DirectoryProvider.openZooKeeper(
                        zooKeeper, cluster, settings.secretFile(), Duration.ofNanos(settings.peerTimeoutNs()));
    }

    private Transport pathTo(ProcessEntry peer) {
        return peer.host() == self.host() && shm.reaches(peer.contact()) ? shm : net;
    }

    private void checkOpen() {
        if (closed) {
            throw Failures.processClosed();
        }
    }

    private static void runAll(Deque<Runnable> closers) {
        if (!closers.isEmpty()) {
            try {
                closers.pop().run();
            } finally {
                runAll(closers);
            }
        }
    }
}
