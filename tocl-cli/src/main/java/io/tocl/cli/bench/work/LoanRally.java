package io.tocl.cli.bench.work;

import io.tocl.Address;
import io.tocl.Loan;
import io.tocl.Mailbox;
import io.tocl.Message;
import org.jspecify.annotations.Nullable;

/** Ping-pong with one loan: each end sends back the message that it received, either unread or wholly rewritten. */
final class LoanRally implements Rally {
    private final Side side;
    private final Mailbox me;
    private final Address peer;
    private final boolean touched;

    /** The leader holds it between batches. */
    private @Nullable Loan held;

    private long trips;

    LoanRally(Side side, boolean touched) {
        this.side = side;
        this.touched = touched;
        me = side.me();
        peer = side.peer();
    }

    @Override
    public void run(int count) throws InterruptedException {
        Loan loan = held();
        for (int i = 0; i < count; i++) {
            me.send(peer, Side.DATA, loan);
            loan = me.receive(peer, Side.DATA);
            if (touched) {
                Payload.touch(loan.segment(), 2 * trips++ + 1);
            }
        }
        held = loan;
    }

    @Override
    public void answer(int count) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            Message message = me.receive(peer, Side.DATA);
            if (touched) {
                Payload.touch(message.segment(), 2 * trips++);
            }
            me.send(peer, Side.DATA, message);
        }
    }

    @Override
    public void verify() throws InterruptedException {
        if (!touched) {
            long seed = ++trips;
            Payload.stamp(held().segment(), seed);
            Payload.fillBody(held().segment(), seed);
            run(1);
            Payload.checkStamp(held().segment(), seed);
            Payload.checkBody(held().segment(), seed);
        }
    }

    private Loan held() throws InterruptedException {
        if (held == null) {
            held = side.tocl().borrow(side.size());
            held.segment().fill((byte) 0);
        }
        return held;
    }
}
