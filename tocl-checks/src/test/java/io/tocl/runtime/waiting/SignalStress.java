package io.tocl.runtime.waiting;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.tocl.os.Poller;
import io.tocl.runtime.settings.WaitMode;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The races between the thread that ends something and those that wait for it. */
public final class SignalStress {
    private SignalStress() {}

    @JCStressTest(Mode.Termination)
    @State
    @Outcome(id = "TERMINATED", expect = ACCEPTABLE, desc = "The waiter was woken")
    @Outcome(expect = FORBIDDEN, desc = "The waiter sleeps on a signal that is set")
    public static class Waking {
        private final Signal signal = new Signal();

        @Actor
        public void waiter() throws IOException, InterruptedException {
            try (Poller poller = new Poller()) {
                new Progress(poller, WaitMode.BLOCK).await(signal, Deadline.FOREVER);
            }
        }

        @org.openjdk.jcstress.annotations.Signal
        public void setter() {
            signal.set();
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE,
            desc = "Not yet set, or set with its result")
    @Outcome(expect = FORBIDDEN, desc = "Set, but without its result")
    public static class Publishing {
        private final Signal signal = new Signal();
        private int value;

        @Actor
        public void setter() {
            value = 1;
            signal.set();
        }

        @Actor
        public void waiter(I_Result result) {
            result.r1 = signal.isSet() ? value : -1;
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "1", expect = ACCEPTABLE, desc = "The watcher has run once")
    @Outcome(expect = FORBIDDEN, desc = "The watcher was missed, or has run twice")
    public static class Watching {
        private final Completion completion = new Completion();
        private final AtomicInteger runs = new AtomicInteger();

        @Actor
        public void finisher() {
            completion.finish(null);
        }

        @Actor
        public void watcher() {
            completion.watch(runs::incrementAndGet);
        }

        @Arbiter
        public void after(I_Result result) {
            result.r1 = runs.get();
        }
    }
}
