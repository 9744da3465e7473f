package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.runtime.waiting.Completion;
import io.tocl.spi.Block;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import org.jspecify.annotations.Nullable;

/** A send that could not end at once: it waits for room, or for a pull. Its route decides which thread ends it. */
final class Send implements Outgoing {
    /** The ticket of a send that no link has seen as an offer. */
    static final long NO_TICKET = Long.MIN_VALUE;

    final Completion done = new Completion();
    final Outbox outbox;
    final Address to;
    final Manner manner;

    /** How it travels, unless it stays in this process. */
    @Nullable
    Trail trail;

    /** The offer, if it stays in this process. */
    @Nullable
    LocalOffer local;

    /** A loan that may be given away instead of being copied. */
    @Nullable
    Block loan;

    /** Whether the loan was given away. */
    boolean given;

    /** A copy of the user's data, which is released at the end. */
    @Nullable
    Block copy;

    /** Whether a thread has come to wait for it. */
    volatile boolean awaited;

    /** Which of its outbox's reports would tell of its failure, or 0. The shard's lock guards it. */
    int report;

    private final int tag;
    private final Span data;
    private long ticket = NO_TICKET;

    Send(Outbox outbox, Address to, int tag, Span data, Manner manner) {
        this.outbox = outbox;
        this.to = to;
        this.tag = tag;
        this.data = data;
        this.manner = manner;
    }

    /** Stops it if that is still possible, and then fails it with {@code cause}, which is not reported again. */
    boolean withdraw(ToclException cause) {
        boolean withdrawn = trail != null ? trail.peer.withdraw(this) : local != null && local.withdraw();
        if (withdrawn) {
            end(cause, false);
        }
        return withdrawn;
    }

    void fail(ToclException cause) {
        end(cause, !manner.blocking());
    }

    @Override
    public long source() {
        return outbox.address().thread();
    }

    @Override
    public long target() {
        return to.thread();
    }

    @Override
    public int tag() {
        return tag;
    }

    @Override
    public Span data() {
        return data;
    }

    @Override
    public boolean isConfirmed() {
        return manner.confirmed();
    }

    @Override
    public boolean isAwaited() {
        return manner.blocking() || awaited;
    }

    @Override
    public int rail() {
        return manner.rail();
    }

    @Override
    public long ticket() {
        return ticket;
    }

    @Override
    public void setTicket(long ticket) {
        this.ticket = ticket;
    }

    @Override
    public void landed() {
        end(null, false);
    }

    @Override
    public void refused() {
        fail(Failures.refused(to));
    }

    @Override
    public void spoiled() {
        fail(data.isAlive() ? Failures.unreadable(to) : Failures.arenaClosed());
    }

    @Override
    public void lost(String how) {
        fail(Peer.lost(to.process(), how));
    }

    private void end(@Nullable ToclException failure, boolean reportLater) {
        if (copy != null) {
            copy.release();
        }
        outbox.remove(this, reportLater ? failure : null);
        done.finish(failure);
    }
}
