package io.tocl.runtime;

import io.tocl.ToclException;
import io.tocl.os.Log;
import io.tocl.runtime.mail.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Closes the processes that are still open when the JVM exits, so that what they sent is flushed. Any thread may call. */
final class Exit {
    private static final Set<Member> OPEN = ConcurrentHashMap.newKeySet();

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(null, Exit::closeAll, "tocl-exit", 0, false));
        } catch (IllegalStateException exiting) {
            // Whoever joins from a shutdown hook has to close too.
        }
    }

    private Exit() {}

    static void closeAtExit(Member member) {
        OPEN.add(member);
    }

    static void forget(Member member) {
        OPEN.remove(member);
    }

    /** All at once, so that the exit takes one {@code tocl.close.timeout} at most. */
    private static void closeAll() {
        Failures.noteExit();
        List<Thread> threads = new ArrayList<>();
        for (Member member : OPEN) {
            threads.add(Thread.ofPlatform().name("tocl-exit").start(() -> close(member)));
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void close(Member member) {
        try {
            member.close();
        } catch (ToclException e) {
            Log.warnAtExit(member + " was closed at the exit: " + e.getMessage());
        }
    }
}
