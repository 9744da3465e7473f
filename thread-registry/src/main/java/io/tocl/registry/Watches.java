package io.tocl.registry;

import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.ToclException;
import io.tocl.Watch;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open watches of one process. They share one mirror, which is fed only as far as they need. Any thread may call. */
public final class Watches {
    private final Mirror mirror;
    private final Feed feed;

    // The monitor guards these.
    private final Set<Changes> open = new HashSet<>();
    private int onNames;
    private @Nullable ToclException refusal;

    /** {@code feed} writes to {@code mirror}. */
    public Watches(Mirror mirror, Feed feed) {
        this.mirror = mirror;
        this.feed = feed;
    }

    /** Returns a watch that holds the present entries already. */
    public Watch open(Query query) throws InterruptedException {
        Changes watch = new Changes(query, this::forget);
        admit(watch);
        try {
            feed.catchUp();
            mirror.add(watch);
            watch.checkOpen();
            return watch;
        } catch (InterruptedException | RuntimeException e) {
            watch.close();
            throw e;
        }
    }

    /** Ends the open watches, because they can no longer be kept up to date. */
    public void fail(ToclException reason) {
        List<Changes> all;
        synchronized (this) {
            all = List.copyOf(open);
        }
        all.forEach(watch -> watch.end(reason));
    }

    /** Ends the open watches, and refuses new ones for the same reason. */
    public void close(ToclException reason) {
        synchronized (this) {
            refusal = reason;
        }
        fail(reason);
    }

    private synchronized void admit(Changes watch) {
        if (refusal != null) {
            throw new ToclException(String.valueOf(refusal.getMessage()));
        }
        Limits.checkWatches(open.size() + 1);
        open.add(watch);
        count(watch, 1);
    }

    private synchronized void forget(Changes watch) {
        mirror.remove(watch);
        if (open.remove(watch)) {
            count(watch, -1);
        }
    }

    private void count(Changes watch, int step) {
        if (watch.query().kind() == Entry.Kind.MAILBOX) {
            onNames += step;
        }
        feed.follow(open.isEmpty() ? Feed.Scope.NOTHING : onNames == 0 ? Feed.Scope.PROCESSES : Feed.Scope.NAMES);
    }
}
