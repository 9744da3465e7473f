package io.tocl.testing;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;

/** The deadlines of the tests. */
public final class Waits {
    /** For what must happen. Only a failing test waits this long. */
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    /** For what must not happen. */
    public static final Duration MOMENT = Duration.ofMillis(30);

    private Waits() {}

    /** Waits on this thread for a condition, and fails the test if it does not come. */
    public static void until(String what, Callable<Boolean> condition) {
        Awaitility.await(what)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(PATIENCE)
                .until(condition);
    }
}
