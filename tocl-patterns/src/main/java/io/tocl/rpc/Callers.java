package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.Transfer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Watches the processes that have called a server, and cancels the calls of those that die. Any thread may call. */
final class Callers {
    private final Station station;
    private final Map<Long, Transfer<Void>> notices = new ConcurrentHashMap<>();

    /** Spares a look-up while calls keep coming from one process. */
    private volatile long lastProcess;

    Callers(Station station) {
        this.station = station;
    }

    /**
     * Starts to watch a caller's process, unless that is being done. Only the receiving thread calls, and after it has
     * admitted the call: then either a notice that is under way finds the call, or this asks for a new one.
     */
    void watch(Address caller) {
        long process = caller.process();
        if (process == lastProcess) {
            return;
        }
        lastProcess = process;
        if (process != station.mailbox().address().process() && !notices.containsKey(process)) {
            Transfer<Void> notice = station.tocl().whenGone(new Address(caller.host(), process, 0));
            notices.put(process, notice);
            var _ = notice.toCompletableFuture().thenRun(() -> onGone(process));
        }
    }

    void close() {
        notices.values().forEach(Transfer::cancel);
    }

    private void onGone(long process) {
        notices.remove(process);
        lastProcess = 0;
        for (ServerCall call : station.calls().all()) {
            if (call.caller.process() == process) {
                call.cancel(Outcome.EXPIRED);
            }
        }
        station.responder().tidy();
    }
}
