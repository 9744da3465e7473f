package io.tocl.runtime.steward;

import io.tocl.EntryPoint;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.os.Quietly;
import io.tocl.runtime.mail.Office;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;

/** The entry points that a process offers, and the children that run them. Any thread may call. */
public final class Offers {
    static final int MAX_NAME_CHARS = 256;
    static final int MAX_THREADS = 100_000;
    static final int MAX_PROCESSES = 256;

    private static final int MAX_LISTED = 16;

    private final Tocl tocl;
    private final Office office;
    private final Map<String, Consumer<Birth>> starters = new ConcurrentSkipListMap<>();
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final Set<Thread> keepers = ConcurrentHashMap.newKeySet();
    private boolean closed;

    Offers(Tocl tocl, Office office) {
        this.tocl = tocl;
        this.office = office;
    }

    /** See {@link Tocl#offer}. */
    public void offer(String name, EntryPoint code) {
        Objects.requireNonNull(code, "code");
        add(name, birth -> run(birth, Thread.ofVirtual(), threads, MAX_THREADS, () -> birth.live(tocl, office, code)));
    }

    /** See {@link Tocl#offerProcess}. */
    public void offer(String name, ChildJvm jvm) {
        add(name, birth -> run(birth, Thread.ofPlatform().daemon(), keepers, MAX_PROCESSES, () -> keep(birth, jvm)));
    }

    static void checkName(String name) {
        if (name.isEmpty() || name.length() > MAX_NAME_CHARS) {
            throw new ToclException(
                    "an entry point's name has 1 to " + MAX_NAME_CHARS + " characters, not " + name.length());
        }
    }

    void start(Birth birth) {
        Consumer<Birth> starter = starters.get(birth.entryPoint);
        if (starter != null) {
            starter.accept(birth);
        } else {
            List<String> offered = starters.keySet().stream().limit(MAX_LISTED).toList();
            Steward.tell(office, birth.line, Letter.NOT_OFFERED, offered);
        }
    }

    /** Interrupts the children, and gives them a moment to tell their parents. */
    void close(Deadline deadline) {
        List<Thread> others = new ArrayList<>();
        synchronized (this) {
            closed = true;
            others.addAll(threads);
            others.addAll(keepers);
        }
        others.remove(Thread.currentThread());
        others.forEach(Thread::interrupt);
        try {
            for (Thread thread : others) {
                thread.join(Duration.ofNanos(deadline.leftNs()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void add(String name, Consumer<Birth> starter) {
        checkName(name);
        if (starters.putIfAbsent(name, starter) != null) {
            throw new ToclException("this process already offers " + OneLine.quote(name));
        }
    }

    private void run(Birth birth, Thread.Builder kind, Set<Thread> running, int most, Runnable life) {
        Thread thread = kind.name(birth.entryPoint).unstarted(() -> {
            try {
                life.run();
            } finally {
                running.remove(Thread.currentThread());
            }
        });
        synchronized (this) {
            if (closed) {
                throw new ToclException("it is leaving the cluster");
            }
            if (running.size() >= most) {
                throw new ToclException("it already runs " + most + " children of this kind; wait for some to end");
            }
            running.add(thread);
            thread.start();
        }
    }

    /** A child JVM ends with its standard input, so that it outlives neither a close nor a kill of this process. */
    private void keep(Birth birth, ChildJvm jvm) {
        Process process;
        try {
            process = jvm.start(birth);
        } catch (IOException e) {
            birth.refuse(office, "its JVM does not start (" + e.getMessage() + ")");
            return;
        }
        try {
            if (process.waitFor() != 0) {
                birth.refuse(
                        office,
                        "its JVM ended with code " + process.exitValue() + "; see that process's standard error");
            }
        } catch (InterruptedException closing) {
            Quietly.close(process.getOutputStream());
            process.onExit().join();
        }
    }
}
