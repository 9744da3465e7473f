package io.tocl.os;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;

@JCStressTest(Mode.Termination)
@State
@Outcome(id = "TERMINATED", expect = ACCEPTABLE, desc = "The poller has found the work")
@Outcome(expect = FORBIDDEN, desc = "The poller sleeps on a source that was heated while it cooled")
public class PollerStress {
    private final Poller poller = open();
    private volatile boolean ready;
    private boolean done;

    private final Source source = new Source(false) {
        @Override
        protected boolean poll() {
            done = ready;
            return done;
        }

        @Override
        protected boolean arm() {
            return !ready;
        }

        @Override
        protected void fail(RuntimeException cause) {
            throw cause;
        }
    };

    @Actor
    public void polling() {
        try (poller) {
            poller.heat(source);
            while (!done) {
                poller.sleep(Long.MAX_VALUE);
                poller.pollAll();
            }
        }
    }

    @Signal
    public void working() {
        ready = true;
        poller.heat(source);
    }

    private static Poller open() {
        try {
            return new Poller();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
