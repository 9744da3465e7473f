package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.ToclException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** Starts members of one cluster for a test, and ends them after it. For the test's own thread. */
abstract class Members {
    static final String CLUSTER = "test";
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private final List<Directory> views = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    abstract Form form();

    /** Returns a place that no other test uses. */
    abstract String place();

    /** Spares a test the wait until the form notices by itself that a process is silent. */
    void hastenNotice(long process) {}

    Directory open(String cluster) {
        Directory view = form().open(place(), cluster);
        views.add(view);
        return view;
    }

    Member join() {
        return new Member(open(CLUSTER));
    }

    Child child() throws IOException, InterruptedException {
        Child child = new Child(form(), place(), CLUSTER);
        children.add(child);
        return child;
    }

    @AfterEach
    void endAll() throws InterruptedException {
        for (Child child : children) {
            child.kill();
        }
        views.forEach(Directory::close);
    }

    static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .atMost(PATIENCE)
                .until(condition);
    }

    /** Runs the jobs on threads that start together, and returns their results. */
    static <T> List<T> race(List<Callable<T>> jobs) throws Exception {
        CyclicBarrier start = new CyclicBarrier(jobs.size());
        List<FutureTask<T>> tasks = new ArrayList<>();
        for (Callable<T> job : jobs) {
            FutureTask<T> task = new FutureTask<>(() -> {
                start.await();
                return job.call();
            });
            tasks.add(task);
            Thread.ofPlatform().daemon().start(task);
        }
        List<T> results = new ArrayList<>();
        for (FutureTask<T> task : tasks) {
            results.add(task.get());
        }
        return results;
    }

    static void assertRefused(ThrowingCallable call, String... words) {
        assertThatThrownBy(call)
                .isInstanceOf(ToclException.class)
                .hasMessageContainingAll(words)
                .message()
                .hasLineCount(1);
    }
}
