package io.tocl.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FailingSourceTest {
    private static final class Starved extends Source {
        final List<RuntimeException> failures = new ArrayList<>();

        Starved() {
            super(false);
        }

        @Override
        protected boolean poll() {
            throw new OutOfMemoryError("in poll");
        }

        @Override
        protected boolean arm() {
            throw new OutOfMemoryError("in arm");
        }

        @Override
        protected void fail(RuntimeException cause) {
            failures.add(cause);
        }
    }

    @Test
    void lackOfMemoryFailsTheSourceAndNotThePollingThread() throws IOException {
        Starved source = new Starved();
        try (Poller poller = new Poller()) {
            poller.heat(source);
            poller.sleep(0);
            poller.heat(source);
            poller.poll();
            poller.poll();
        }
        assertThat(source.failures)
                .extracting(failure -> failure.getCause().getMessage())
                .containsExactly("in arm", "in poll");
    }
}
