package io.tocl.zookeeper;

import java.util.HashSet;
import java.util.Set;
import org.apache.zookeeper.AddWatchMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;

/**
 * Collects the paths that change below a node, by one lasting watch. The client's thread brings the events; all other
 * calls come from one thread at a time.
 */
final class Subtree implements Watcher {
    private static final int MAX_CHANGES = 65_536;

    private final String root;
    private final Runnable onChange;
    /** The session that may have the watch, or 0. */
    private long watchingSession;
    /** Null if some may have been missed. The monitor guards it. */
    private @Nullable Set<String> changes;

    /** {@code onChange} must not block. */
    Subtree(String root, Runnable onChange) {
        this.root = root;
        this.onChange = onChange;
    }

    @Override
    public void process(WatchedEvent event) {
        synchronized (this) {
            // An event without a path is about the connection. Servers do not make up for what a client has missed.
            if (event.getPath() == null || (changes != null && changes.size() == MAX_CHANGES)) {
                changes = null;
            } else if (changes != null) {
                changes.add(event.getPath());
            }
        }
        onChange.run();
    }

    /** Returns the paths that changed since the last call, or null if the caller has to read everything. */
    @Nullable
    Set<String> takeChanges(ZooKeeper zk) throws KeeperException, InterruptedException {
        Set<String> taken;
        synchronized (this) {
            taken = changes;
            changes = new HashSet<>();
        }
        if (taken != null && watchingSession == zk.getSessionId()) {
            return taken;
        }
        watchingSession = zk.getSessionId();
        zk.addWatch(root, this, AddWatchMode.PERSISTENT_RECURSIVE);
        Requests.catchUp(zk);
        return null;
    }

    /** Notes that the changes that were last taken have not all been read. */
    synchronized void invalidate() {
        changes = null;
    }

    /** Stops collecting, until changes are next taken. */
    void unwatch(ZooKeeper zk) throws KeeperException, InterruptedException {
        invalidate();
        if (watchingSession != 0) {
            try {
                zk.removeAllWatches(root, WatcherType.Any, false);
            } catch (KeeperException.NoWatcherException wentWithItsSession) {
                // Nothing is left to remove.
            }
            watchingSession = 0;
        }
    }
}
