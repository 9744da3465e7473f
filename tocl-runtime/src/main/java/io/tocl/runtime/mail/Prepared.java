package io.tocl.runtime.mail;

import io.tocl.PreparedTransfer;
import io.tocl.ToclException;
import io.tocl.Transfer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A transfer whose arguments are checked, and that runs once at a time.
 *
 * @param <T> the result of each run
 */
final class Prepared<T> implements PreparedTransfer<T> {
    private final Supplier<Transfer<T>> starter;
    private @Nullable Transfer<T> last;

    Prepared(Supplier<Transfer<T>> starter) {
        this.starter = starter;
    }

    @Override
    public Transfer<T> start() {
        if (last != null && !last.isDone()) {
            throw new ToclException("the last run of this prepared transfer is not done; await it first");
        }
        last = starter.get();
        return last;
    }
}
