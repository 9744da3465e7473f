package io.tocl.runtime.mail;

import io.tocl.Loan;
import io.tocl.ToclException;
import io.tocl.spi.Block;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.BiFunction;

/** Makes the loans of {@link io.tocl.Tocl#share}. Any thread may call. */
public final class Sharing {
    private static final int MAX_SHARES = 1 << 16;

    private Sharing() {}

    /** Checks the arguments, and lends the blocks that {@code pool} makes of them. */
    public static List<Loan> share(
            Office office, BiFunction<MemorySegment, Integer, List<Block>> pool, MemorySegment data, int count) {
        if (count < 1 || count > MAX_SHARES) {
            throw new ToclException("data can be shared among 1 to " + MAX_SHARES + " loans, not " + count);
        }
        try {
            return pool.apply(Arguments.usable(data), count).stream()
                    .map(block -> office.lend(block, data.byteSize()))
                    .toList();
        } catch (IllegalStateException e) {
            throw data.scope().isAlive() ? e : Failures.arenaClosed();
        } catch (InternalError fault) {
            throw new ToclException("the data to share cannot be read: was its mapped file cut short?", fault);
        }
    }
}
