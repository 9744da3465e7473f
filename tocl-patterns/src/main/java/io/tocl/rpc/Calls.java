package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.patterns.Deadline;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The calls that a server runs on threads of their own, and its limit on them. Any thread may call. */
final class Calls {
    final int limit;

    private final Map<Address, ServerCall> byCaller = new ConcurrentHashMap<>();

    /** Those whose handlers have not returned. The others only have a long result to send. */
    private final AtomicInteger running = new AtomicInteger();

    private volatile boolean awaited;

    Calls(int limit) {
        this.limit = limit;
    }

    int running() {
        return running.get();
    }

    boolean isEmpty() {
        return byCaller.isEmpty();
    }

    /** Only the receiving thread calls. Returns false at the limit. */
    boolean admit(ServerCall call) {
        if (running.get() >= limit) {
            return false;
        }
        running.incrementAndGet();
        byCaller.put(call.caller, call); // the caller's last one has been answered, but may not have left yet
        return true;
    }

    /** Frees a call's place. That comes before its answer, so that the caller's next call finds room. */
    void onHandled() {
        running.decrementAndGet();
    }

    void remove(ServerCall call) {
        byCaller.remove(call.caller, call);
        if (awaited) {
            synchronized (this) {
                notifyAll();
            }
        }
    }

    @Nullable
    ServerCall find(Address caller) {
        return byCaller.get(caller);
    }

    Collection<ServerCall> all() {
        return byCaller.values();
    }

    /** Waits until none is left but this thread's own, or the time is up. */
    synchronized void awaitOthers(Deadline deadline) throws InterruptedException {
        awaited = true;
        while (deadline.leftNs() > 0 && !all().stream().allMatch(ServerCall::isThisThread)) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline.leftNs());
        }
    }
}
