package io.tocl.runtime.mail;

import io.tocl.ToclException;
import io.tocl.runtime.waiting.Completion;
import io.tocl.runtime.waiting.Progress;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A transfer that moves no data, and only tells that something has ended. Any thread may call. */
@SuppressWarnings("NullAway") // the only Void is null
public final class Notice extends OpenTransfer<Void> {
    private final AtomicBoolean decided = new AtomicBoolean();
    private final Consumer<Notice> onCancel;

    Notice(Progress progress, Consumer<Notice> onCancel) {
        super(progress, new Completion());
        this.onCancel = onCancel;
    }

    /** Ends it, well if {@code failure} is null. Returns false if it had ended before. */
    public boolean give(@Nullable ToclException failure) {
        boolean first = decided.compareAndSet(false, true);
        if (first) {
            done.finish(failure);
        }
        return first;
    }

    @Override
    public boolean cancel() {
        boolean first = !done.isSet() && give(Failures.cancelled());
        if (first) {
            onCancel.accept(this);
        }
        return first;
    }

    @Override
    Void result() {
        ToclException failure = done.failure();
        if (failure != null) {
            throw failure;
        }
        return null;
    }

    @Override
    void onAwait() {}
}
