package io.tocl.window;

import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.group.Reduction;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A handle of a {@link Window}, anywhere in the cluster. Threads may share one. Whoever opens it closes it: until
 * then it takes a mailbox here, and a mailbox and a virtual thread in the owner's process.
 *
 * {@snippet :
 * try (RemoteWindow log = RemoteWindow.open(tocl, key, Duration.ofSeconds(5))) {
 *     long offset = log.fetchAndAdd(0, entry.byteSize());
 *     log.put(offset, entry);                 // entry may be reused
 *     log.fence(Duration.ofSeconds(5));       // it is in the owner's memory
 * }
 * }
 *
 * <p>A handle's operations on the same bytes take effect in the order of their calls. Others may overtake each other,
 * up to the next {@link #fence} or {@link #putNotify}. Accumulations, {@link #fetchAndAdd} and {@link #compareAndSwap}
 * are atomic for each element with respect to each other, across all handles; puts and gets are not.
 *
 * <p>An operation beyond the window or the key's {@link Access} throws {@link ToclException} and does nothing. Once the
 * window is closed or its process is lost, operations throw {@link PeerLostException}; a write may instead fail the
 * next fence or the close. An operation that fails, is cancelled, or is interrupted while it waits may have taken
 * effect in whole or in part. A cancel or an interrupt leaves the handle usable.
 */
public final class RemoteWindow implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);
    /** The most of an accumulation that one request carries: whole elements of any reduction. */
    private static final int STEP_BYTES = Request.MAX_INLINE_BYTES & -Long.BYTES;

    private final Line line;
    private final Requester requester;
    private final AtomicBoolean closing = new AtomicBoolean();

    private RemoteWindow(Line line) {
        this.line = line;
        requester = new Requester(line);
    }

    /**
     * Opens a handle, which the caller closes.
     *
     * @throws PeerLostException if the window is closed or lost
     * @throws ToclTimeoutException if its process does not answer in time
     * @throws ToclException if its owner has not given out this key
     */
    public static RemoteWindow open(Tocl tocl, WindowKey key, Duration timeout) throws InterruptedException {
        return new RemoteWindow(Line.open(tocl, key, timeout));
    }

    /** Returns the window's size in bytes. */
    public long size() {
        return line.windowBytes;
    }

    /** Returns what the key allows. */
    public Access access() {
        return line.access;
    }

    /** Writes, and returns once {@code data} may be changed again. Only a {@link #fence} tells that it has arrived. */
    public void put(long offset, MemorySegment data) throws InterruptedException {
        write(putRequest(offset, data, Request.SILENT), data);
    }

    /**
     * Starts a {@link #put} and never waits. {@code data} must stay unchanged until the transfer is done. Memory of a
     * confined arena is copied first. Even a cancel that succeeds does not undo what has reached the window.
     */
    public Transfer<Void> putAsync(long offset, MemorySegment data) {
        Request request = putRequest(offset, data, Request.SILENT);
        try {
            return requester.putAsync(request, data);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    /**
     * Like {@link #put}, and gives the owner a {@link Notification} once this and all earlier operations of the handle
     * have taken effect.
     *
     * @param tag 0 or more
     */
    public void putNotify(long offset, MemorySegment data, int tag) throws InterruptedException {
        if (tag < 0) {
            throw new ToclException("a notification's tag must be 0 or more, not " + tag);
        }
        write(putRequest(offset, data, tag), data);
    }

    /** Fills {@code into} from the window. */
    public void get(long offset, MemorySegment into) throws InterruptedException {
        Request request = getRequest(offset, into);
        try {
            requester.get(request, into);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    /**
     * Starts a {@link #get} and never waits. {@code into} must be left alone until the transfer is done. Memory of a
     * confined arena is filled only when its owner calls {@code await} or {@code isDone}, and has no future.
     */
    public Transfer<Void> getAsync(long offset, MemorySegment into) {
        Request request = getRequest(offset, into);
        try {
            return requester.getAsync(request, into);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    /**
     * Combines each element of {@code data} into the window's, and returns once {@code data} may be changed again.
     *
     * @param offset a multiple of the element's size
     */
    public void accumulate(long offset, MemorySegment data, Reduction reduction) throws InterruptedException {
        Memory.checkReadable(data);
        checked(Request.accumulate(offset, data.byteSize(), reduction));
        for (long done = 0; done < data.byteSize(); done += STEP_BYTES) {
            MemorySegment step = data.asSlice(done, Math.min(STEP_BYTES, data.byteSize() - done));
            write(Request.accumulate(offset + done, step.byteSize(), reduction), step);
        }
    }

    /**
     * Adds to a long in the owner's byte order, and returns what it was before.
     *
     * @param offset a multiple of 8
     */
    public long fetchAndAdd(long offset, long addend) throws InterruptedException {
        return exchange(Request.Kind.FETCH_AND_ADD, offset, Protocol.words(addend));
    }

    /**
     * Sets a long to {@code value} if it is {@code expected}, and either way returns what it was before.
     *
     * @param offset a multiple of 8
     */
    public long compareAndSwap(long offset, long expected, long value) throws InterruptedException {
        return exchange(Request.Kind.COMPARE_AND_SWAP, offset, Protocol.words(expected, value));
    }

    /**
     * Waits until all earlier operations of this handle have taken effect in the window, whatever rails they took.
     *
     * @throws ToclTimeoutException if some are still under way; they go on
     * @throws ToclException if a write has failed, or the window has ended before it
     */
    public void fence(Duration timeout) throws InterruptedException {
        try {
            requester.fence(timeout);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    /**
     * Fences for up to 10 s if there are writes since the last fence, and ends the handle. A second call does nothing.
     *
     * @throws ToclException after the handle has ended, if a write is not known to have taken effect
     */
    @Override
    public void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        Deadline limit = Deadline.in(CLOSE_TIMEOUT);
        boolean interrupted = false;
        try {
            for (boolean due = requester.hasUnconfirmedWrites(); due; ) {
                try {
                    fence(limit.left());
                    due = false;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            line.close();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public String toString() {
        return "handle of " + line.name();
    }

    private Request putRequest(long offset, MemorySegment data, int tag) {
        Memory.checkReadable(data);
        return checked(new Request(Request.Kind.PUT, tag, offset, data.byteSize()));
    }

    private Request getRequest(long offset, MemorySegment into) {
        Memory.checkWritable(into);
        return checked(new Request(Request.Kind.GET, 0, offset, into.byteSize()));
    }

    private Request checked(Request request) {
        return request.checked(line.access, line.windowBytes);
    }

    private void write(Request request, MemorySegment data) throws InterruptedException {
        try {
            requester.write(request, data);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }

    private long exchange(Request.Kind kind, long offset, MemorySegment operands) throws InterruptedException {
        Request request = checked(new Request(kind, 0, offset, Long.BYTES));
        try {
            return requester.exchange(request, operands);
        } catch (ToclException e) {
            throw line.explain(e);
        }
    }
}
