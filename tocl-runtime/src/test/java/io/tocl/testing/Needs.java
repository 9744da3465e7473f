package io.tocl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** Skips a test that this machine cannot run, with the reason; under {@code CI=true}, fails it instead. */
public final class Needs {
    private Needs() {}

    /** Requires that a trial command succeeds. */
    public static void command(String what, List<String> trial) throws InterruptedException {
        that(what, succeeds(trial));
    }

    /** Requires a condition. */
    public static void that(String what, boolean present) {
        if ("true".equals(System.getenv("CI"))) {
            assertThat(present).as("this test needs %s", what).isTrue();
        }
        Assumptions.assumeTrue(present, "this test needs " + what);
    }

    static boolean succeeds(List<String> command) throws InterruptedException {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
