package io.tocl.runtime.mail;

import io.tocl.Loan;
import io.tocl.ToclException;
import io.tocl.spi.Block;
import io.tocl.spi.Handles;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A block while a user holds it. Closing and sending swap the block out, so only the first of them has any effect. */
sealed class Holding implements Loan permits Received {
    private static final VarHandle BLOCK = Handles.field(MethodHandles.lookup(), "block", Block.class);

    final Office office;
    final MemorySegment payload;
    private @Nullable Block block;

    Holding(Office office, Block block, long length) {
        this.office = office;
        this.block = block;
        payload = block.memory().asSlice(0, length);
    }

    @Override
    public final MemorySegment segment() {
        if (block == null) {
            throw ended();
        }
        return payload;
    }

    @Override
    public final void close() {
        Block held = (Block) BLOCK.getAndSet(this, (Block) null);
        if (held != null) {
            office.leaks.forget(this);
            held.release();
        }
    }

    /** Takes the block for a send. */
    final Block surrender() {
        Block held = (Block) BLOCK.getAndSet(this, (Block) null);
        if (held == null) {
            throw ended();
        }
        return held;
    }

    /** Undoes {@link #surrender}, because the send has failed. */
    final void restore(Block held) {
        block = held;
    }

    private static ToclException ended() {
        return new ToclException("this loan or message was closed or sent, and its memory is no longer yours");
    }
}
