package io.tocl.runtime.waiting;

import io.tocl.spi.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Something that happens once. Any thread may set it, and one thread waits for it in {@link Progress}. */
@SuppressWarnings("ReferenceEquality") // the state is an identity
public class Signal {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", Object.class);
    private static final Object SET = new Object();

    /** Null, {@link #SET}, or the waiter that has to be woken. */
    private volatile @Nullable Object state;

    private @Nullable Progress progress;

    /** Makes one that is not set. */
    public Signal() {}

    /** Tells whether it has happened. What the setter wrote before is then visible. */
    public final boolean isSet() {
        return state == SET;
    }

    /** Makes it happen, and wakes the waiter. */
    public final void set() {
        Object waiter = STATE.getAndSet(this, SET);
        if (waiter != null && waiter != SET && progress != null) {
            progress.wake(waiter);
        }
    }

    /** For the waiter, once it is set: makes it ready for another use. */
    public final void reset() {
        STATE.setRelease(this, null);
    }

    /** Asks to be woken. Returns false if it is set already. */
    final boolean enlist(Progress in, Object waiter) {
        progress = in;
        return STATE.compareAndSet(this, null, waiter);
    }

    /** Undoes {@link #enlist}. Returns false if it was set meanwhile, so that the waiter is being woken. */
    final boolean delist(Object waiter) {
        return STATE.compareAndSet(this, waiter, null);
    }
}
