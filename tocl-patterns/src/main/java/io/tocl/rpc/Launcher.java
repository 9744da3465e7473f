package io.tocl.rpc;

import java.util.ArrayList;
import java.util.List;

/**
 * Starts the threads of calls that arrive together. Started one by one from outside the scheduler, each would wake a
 * carrier that takes the receiver's core, runs one call and sleeps again. So the first call's thread starts the others.
 * Only the receiving thread calls.
 */
final class Launcher {
    private List<ServerCall> waiting = new ArrayList<>();

    void add(ServerCall call) {
        waiting.add(call);
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Starts all that were added. */
    void launch() {
        List<ServerCall> calls = waiting;
        waiting = new ArrayList<>();
        Thread.startVirtualThread(() -> {
            for (int i = 1; i < calls.size(); i++) {
                Thread.startVirtualThread(calls.get(i)::run);
            }
            ServerCall own = calls.getFirst();
            calls.clear(); // or a long call would keep the others' arguments alive
            own.run();
        });
    }
}
