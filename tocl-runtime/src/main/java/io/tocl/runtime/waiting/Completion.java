package io.tocl.runtime.waiting;

import io.tocl.ToclException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The end of a send or a receive, good or bad. The thread that started a blocking call waits for it as a signal; all
 * others watch it. Any thread may call.
 */
public final class Completion extends Signal {
    private @Nullable ToclException failure;
    /** Changed under the monitor. */
    private volatile @Nullable List<Runnable> watchers;

    /** Makes one that has not ended. */
    public Completion() {}

    /** Ends it, once: well if {@code cause} is null. */
    public void finish(@Nullable ToclException cause) {
        failure = cause;
        set();
        // Pairs with watch: either this sees the watcher, or that sees the signal set.
        if (watchers != null) {
            runWatchers();
        }
    }

    /** Returns why it failed, or null. Valid once it is set. */
    public @Nullable ToclException failure() {
        return failure;
    }

    /** Runs {@code watcher} at the end, or now if that is past. It may run under any lock, so it must only wake. */
    public void watch(Runnable watcher) {
        synchronized (this) {
            List<Runnable> list = watchers == null ? new ArrayList<>(2) : watchers;
            list.add(watcher);
            watchers = list;
        }
        if (isSet()) {
            runWatchers();
        }
    }

    /** Waits as one of any number of threads. Returns false if the time ran out. */
    public boolean awaitShared(Progress progress, long timeoutNs) throws InterruptedException {
        if (isSet()) {
            return true;
        }
        Signal mine = new Signal();
        Runnable watcher = mine::set;
        watch(watcher);
        try {
            return progress.await(mine, timeoutNs);
        } finally {
            unwatch(watcher);
        }
    }

    private synchronized void unwatch(Runnable watcher) {
        if (watchers != null) {
            watchers.remove(watcher);
        }
    }

    private void runWatchers() {
        List<Runnable> due;
        synchronized (this) {
            due = watchers;
            watchers = null;
        }
        if (due != null) {
            for (Runnable watcher : due) {
                watcher.run();
            }
        }
    }
}
