package io.tocl.os;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class HeatTest {
    private static final class Idle extends Source {
        int coolings;

        Idle() {
            super(false);
        }

        @Override
        protected boolean poll() {
            return false;
        }

        @Override
        protected boolean arm() {
            coolings++;
            return true;
        }

        @Override
        protected void fail(RuntimeException cause) {
            throw cause;
        }
    }

    @Test
    void heatingAColdSourceMakesNoGarbage() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Idle source = new Idle();
        long least = Long.MAX_VALUE;
        try (Poller poller = new Poller()) {
            for (int round = 0; round < 10; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                poller.heat(source);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                poller.sleep(0);
            }
        }
        assertThat(source.coolings).isEqualTo(10);
        assertThat(least).isZero();
    }
}
