package io.tocl.shm;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.lang.foreign.MemorySegment;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The races for one buffer of a pool. */
public final class HoldersStress {
    private static final long OWNER = 1;
    private static final long SENDER = 2;
    private static final long RECEIVER = 3;

    private HoldersStress() {}

    /** The views of three processes on a buffer that the sender has borrowed from the owner. */
    static final class Views {
        final MemorySegment table = MemorySegment.ofArray(new long[Holders.ENTRY_BYTES / Long.BYTES]);
        final Holders owner = new Holders(table, OWNER);
        final Holders sender = new Holders(table, SENDER);
        final Holders receiver = new Holders(table, RECEIVER);

        Views() {
            owner.take(0);
            owner.address(0, SENDER);
            sender.accept(0, OWNER);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, false", expect = ACCEPTABLE, desc = "The receiver has it")
    @Outcome(id = "false, true", expect = ACCEPTABLE, desc = "The owner has taken it back")
    @Outcome(expect = FORBIDDEN, desc = "Both have it, or it has leaked")
    public static class AcceptingFromTheDead {
        private final Views views = new Views();

        public AcceptingFromTheDead() {
            views.sender.address(0, RECEIVER);
        }

        @Actor
        public void receiver(ZZ_Result result) {
            result.r1 = views.receiver.accept(0, SENDER);
        }

        @Actor
        public void owner() {
            views.owner.reclaim(process -> process != SENDER);
        }

        @Arbiter
        public void after(ZZ_Result result) {
            result.r2 = views.owner.isFree(0);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, false", expect = ACCEPTABLE, desc = "It has passed from one living process to another")
    @Outcome(expect = FORBIDDEN, desc = "The owner has taken it from the living")
    public static class PassingAmongTheLiving {
        private final Views views = new Views();

        @Actor
        public void others(ZZ_Result result) {
            views.sender.address(0, RECEIVER);
            result.r1 = views.receiver.accept(0, SENDER);
        }

        @Actor
        public void owner() {
            views.owner.reclaim(process -> process >= OWNER && process <= RECEIVER);
        }

        @Arbiter
        public void after(ZZ_Result result) {
            result.r2 = views.owner.isFree(0);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "1", expect = ACCEPTABLE, desc = "The holder has read its own content")
    @Outcome(expect = FORBIDDEN, desc = "The holder has read what the next borrower wrote")
    public static class Reusing {
        private final Views views = new Views();
        private int content = 1;

        @Actor
        public void holder(I_Result result) {
            result.r1 = content;
            views.sender.release(0);
        }

        @Actor
        public void owner() {
            if (views.owner.isFree(0)) {
                views.owner.take(0);
                content = 2;
            }
        }
    }
}
