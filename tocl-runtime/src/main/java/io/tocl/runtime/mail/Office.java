package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.ToclException;
import io.tocl.os.Poller;
import io.tocl.registry.Directory;
import io.tocl.registry.ProcessEntry;
import io.tocl.runtime.memory.Heap;
import io.tocl.runtime.settings.Settings;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.runtime.waiting.Progress;
import io.tocl.spi.Block;
import io.tocl.spi.Members;
import io.tocl.spi.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The mailboxes and peers of one process, and what they share. Any thread may call. */
public final class Office {
    private static final int MAX_SHARDS = 64;
    private static final int MAX_SUPPRESSED = 16;
    /** How long a leaving process waits for its peers to take its last word. */
    private static final long MIN_LINGER_NS = 100_000_000;

    private static final long MAX_LINGER_NS = 1_000_000_000;

    final Address self;
    final Settings settings;
    final Poller poller;
    final Progress progress;
    final Heap heap = new Heap();
    final Leaks leaks;
    final LatePulls latePulls;
    final Mailboxes mailboxes;
    final Peers peers;
    final Notices notices = new Notices(this);
    final Supplier<? extends Services> services;
    private final Directory directory;

    /**
     * Makes one without mailboxes.
     *
     * @param self this process, with thread 0
     * @param paths chooses the way to another process
     * @param services asked whenever they are needed, and not before
     */
    public Office(
            Address self,
            Settings settings,
            Directory directory,
            Poller poller,
            Progress progress,
            Function<ProcessEntry, Transport> paths,
            Supplier<? extends Services> services) {
        this.services = services;
        this.self = self;
        this.settings = settings;
        this.directory = directory;
        this.poller = poller;
        this.progress = progress;
        leaks = new Leaks(settings.debugLoans());
        latePulls = new LatePulls(poller, settings.lateBudgetBytes());
        int cores = Runtime.getRuntime().availableProcessors();
        Shard[] shards = new Shard[Math.min(MAX_SHARDS, Integer.highestOneBit(cores) * 8)];
        for (int i = 0; i < shards.length; i++) {
            shards[i] = new Shard(this);
        }
        mailboxes = new Mailboxes(self, shards, steward -> services.get().serve(steward));
        peers = new Peers(this, directory, paths);
    }

    /** Returns whom the transports ask about other processes. */
    public Members members() {
        return peers;
    }

    /** Opens a mailbox without a name. */
    public Mailbox enroll() {
        return mailboxes.add();
    }

    /** Opens a mailbox and enters its name. */
    public Mailbox enroll(String name, Map<String, String> attributes) {
        ThreadMailbox mailbox = mailboxes.add();
        return name(mailbox, name, () -> directory.bind(name, mailbox.address(), attributes));
    }

    /** Opens the mailbox of a spawned child, and enters it under a name that no other can have. */
    public Mailbox enrollChild(String entryPoint, Address parent) {
        ThreadMailbox mailbox = mailboxes.add();
        String name = entryPoint + '@' + mailbox.address();
        return name(mailbox, name, () -> directory.bind(name, mailbox.address(), parent, Map.of()));
    }

    /** Opens a mailbox for the runtime's own use. Its close neither waits nor throws. */
    public Mailbox enrollInternal() {
        ThreadMailbox mailbox = mailboxes.add();
        mailbox.internal = true;
        return mailbox;
    }

    /** Returns the address of the steward in the process of an address. */
    public static Address stewardOf(Address address) {
        return new Address(address.host(), address.process(), Mailboxes.STEWARD);
    }

    /** Returns this process's steward's mailbox. */
    public Mailbox steward() {
        Mailbox steward = mailboxes.find(Mailboxes.STEWARD);
        if (steward == null) {
            throw Failures.processClosed();
        }
        return steward;
    }

    /** See {@link io.tocl.Tocl#whenGone}. */
    public Notice whenGone(Address address) {
        return notices.watch(address);
    }

    /** Makes a notice that the caller gives. */
    public Notice newNotice(Runnable onCancel) {
        return new Notice(progress, _ -> onCancel.run());
    }

    /** Makes a loan of the start of a block. */
    public Loan lend(Block block, long bytes) {
        return leaks.track(new Holding(this, block, bytes));
    }

    /** See {@link io.tocl.Tocl#newCompletionQueue}. */
    public <K> CompletionQueue<K> newCompletionQueue(int capacity) {
        return new Completions<>(progress, capacity);
    }

    /** Adds the counters of mailboxes and peers. */
    public void count(Map<String, Long> counters) {
        peers.count(counters);
        counters.put("mailboxes.open", (long) mailboxes.size());
        counters.put("mailboxes.queued.bytes", mailboxes.queuedBytes());
        counters.put("late.bytes", latePulls.usedBytes());
    }

    /** Adds the counters of each peer. */
    public void countPeers(Map<String, Long> counters) {
        peers.all().forEach(peer -> peer.count(counters));
    }

    /** Tells whether the link to another process goes through shared memory. */
    public boolean sharesMemoryWith(Address process) {
        return peers.get(process.process()).sharesMemory;
    }

    /** Closes all mailboxes, and takes leave of all peers. Returns what was not delivered, or null. */
    public @Nullable ToclException leave() {
        Deadline deadline = Deadline.in(settings.closeTimeoutNs());
        mailboxes.close();
        notices.close();
        directory.unbindAll();
        List<Flush> flushes = new ArrayList<>();
        List<Flush> unreported = new ArrayList<>();
        List<Flush> lastWords = new ArrayList<>();
        mailboxes.forEach(mailbox -> {
            shut(mailbox);
            if (!mailbox.outbox.isEmpty()) {
                List<Flush> kind = mailbox.internal ? lastWords : mailbox.ignoresLossesAtClose ? unreported : flushes;
                kind.add(new Flush(mailbox.outbox));
            }
        });
        ToclException first = null;
        int suppressed = 0;
        for (Flush flush : flushes) {
            ToclException failure = flush.runToClose(deadline);
            if (first == null) {
                first = failure;
            } else if (failure != null && suppressed++ < MAX_SUPPRESSED) {
                first.addSuppressed(failure);
            }
        }
        for (Flush flush : unreported) {
            flush.runToClose(deadline);
        }
        Deadline brief = Deadline.in(Math.min(deadline.leftNs(), MAX_LINGER_NS));
        for (Flush flush : lastWords) {
            flush.runToClose(brief);
        }
        mailboxes.forEach(mailboxes::remove);
        List<Peer> all = peers.close();
        for (Peer peer : all) {
            peer.leave();
        }
        Deadline linger = Deadline.in(Math.clamp(deadline.leftNs(), MIN_LINGER_NS, MAX_LINGER_NS));
        for (Peer peer : all) {
            progress.awaitUninterruptibly(peer.ended, linger.leftNs());
        }
        return first;
    }

    /** Frees the memory of messages, once no link touches it any more. */
    public void release() {
        leaks.report();
        heap.close();
    }

    void close(ThreadMailbox mailbox) {
        if (!shut(mailbox)) {
            return;
        }
        ToclException failure = mailbox.outbox.isEmpty()
                ? null
                : new Flush(mailbox.outbox).runToClose(Deadline.in(mailbox.internal ? 0 : settings.closeTimeoutNs()));
        mailboxes.remove(mailbox); // only now, since word of a loss has to find it
        notices.onClosed(mailbox.address().thread());
        if (failure != null && !mailbox.internal && !mailbox.ignoresLossesAtClose) {
            throw failure;
        }
    }

    void setAttributes(ThreadMailbox mailbox, Map<String, String> attributes) {
        String name = mailbox.name;
        if (name == null) {
            throw new ToclException(mailbox + " has no name, so the directory does not list it; enroll it with one");
        }
        directory.setAttributes(name, mailbox.address(), attributes);
    }

    private Mailbox name(ThreadMailbox mailbox, String name, Runnable bind) {
        try {
            bind.run();
        } catch (RuntimeException e) {
            close(mailbox);
            throw e;
        }
        mailbox.name = name;
        return mailbox;
    }

    private boolean shut(ThreadMailbox mailbox) {
        if (!mailbox.inbox.close()) {
            return false;
        }
        String name = mailbox.name;
        if (name != null) {
            try {
                directory.unbind(name, mailbox.address());
            } catch (ToclException e) {
                mailbox.outbox.addLoss(e); // reported after the flush, which it must not prevent
            }
        }
        return true;
    }
}
