package io.tocl.rpc;

import java.util.ArrayList;
import java.util.List;

/**
 * Starts the threads of calls that arrive together. Started one by one from outside the scheduler, each would wake a
 * carrier that takes the receiver's core, runs one call and sleeps again. So the first call's thread starts the others.
 * Only the receiving thread calls.
 */
final class Launcher {
    private List<Runnable> waiting = new ArrayList<>();

    /** Adds work for a thread of its own. Threads start in this order. */
    void add(Runnable work) {
        waiting.add(work);
    }

    int size() {
        return waiting.size();
    }

    /** Starts all that were added, of which there is at least one. */
    void launch() {
        List<Runnable> all = waiting;
        waiting = new ArrayList<>();
        Thread.startVirtualThread(() -> {
            for (int i = 1; i < all.size(); i++) {
                Thread.startVirtualThread(all.get(i));
            }
            Runnable own = all.getFirst();
            all.clear(); // or a long call would keep the others' arguments alive
            own.run();
        });
    }
}
