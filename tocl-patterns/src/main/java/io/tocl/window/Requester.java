package io.tocl.window;

import io.tocl.Envelope;
import io.tocl.Pieces;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Deadline;
import io.tocl.patterns.Mail;
import io.tocl.patterns.Memory;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a handle's requests, which are checked, sends them, and knows which writes are not yet confirmed. Any thread
 * may call.
 */
final class Requester {
    /** Up to this size, to copy data behind its request is cheaper than to send two pieces. */
    private static final int MAX_COPIED_BYTES = 1024;

    private record Started<T>(long number, Transfer<T> transfer) {}

    private final Line line;
    /** Keeps the requests in the order of their numbers. Nobody waits under it. */
    private final ReentrantLock lock = new ReentrantLock();

    private final AtomicLong confirmed = new AtomicLong();
    /** The first asynchronous put that has failed since the last fence. */
    private final AtomicReference<@Nullable ToclException> loss = new AtomicReference<>();

    private long last;
    private volatile long lastWrite;

    Requester(Line line) {
        this.line = line;
    }

    /** A put or an accumulation. */
    void write(Request request, MemorySegment data) throws InterruptedException {
        if (!request.isLongPut()) {
            send(request, data);
            return;
        }
        long number = send(request, Memory.EMPTY);
        try {
            // Confirmed, so that it is never parked in the library's memory while the session is busy.
            line.mailbox.sendConfirmed(line.session, Protocol.tagOf(number), data);
        } catch (InterruptedException | ToclException e) {
            line.retract(number);
            throw e;
        }
    }

    Transfer<Void> putAsync(Request request, MemorySegment data) {
        boolean apart = request.isLongPut();
        Started<Void> put = apart
                ? startWith(
                        request,
                        Memory.EMPTY,
                        n -> line.mailbox.sendConfirmedAsync(line.session, Protocol.tagOf(n), data))
                : start(request, data);
        AtomicBoolean unwanted = new AtomicBoolean();
        var _ = put.transfer.toCompletableFuture().whenComplete((_, failure) -> {
            if (failure instanceof ToclException e && !unwanted.get()) {
                loss.compareAndSet(null, e);
            }
            if (failure != null && apart) {
                line.retract(put.number);
            }
        });
        return new Pending(line, put.transfer, () -> {
            unwanted.set(true);
            return put.transfer.cancel();
        });
    }

    void get(Request request, MemorySegment into) throws InterruptedException {
        long number = send(request, Memory.EMPTY);
        try {
            line.mailbox.receiveInto(line.session, Protocol.tagOf(number), into);
        } catch (InterruptedException | ToclException e) {
            line.discard(number);
            throw e;
        }
    }

    Transfer<Void> getAsync(Request request, MemorySegment into) {
        Started<Envelope> get = ask(request, Memory.EMPTY, into);
        // Confined memory has no future, and nothing but a cancel leaves its data behind.
        boolean confined = Memory.isConfined(into);
        if (!confined) {
            var _ = get.transfer.toCompletableFuture().whenComplete((_, failure) -> {
                if (failure != null) {
                    line.discard(get.number);
                }
            });
        }
        return new Pending(line, get.transfer, () -> {
            boolean stopped = get.transfer.cancel();
            if (stopped && confined) {
                line.discard(get.number);
            }
            return stopped;
        });
    }

    /** An atomic operation. If the wait is given up, the receive stays open and takes the answer. */
    long exchange(Request request, MemorySegment operands) throws InterruptedException {
        throwIfInterrupted();
        MemorySegment answer = Protocol.words(0);
        ask(request, operands, answer).transfer.await();
        return answer.get(Protocol.LONG, 0);
    }

    boolean hasUnconfirmedWrites() {
        return lastWrite > confirmed.get();
    }

    void fence(Duration timeout) throws InterruptedException {
        throwIfInterrupted();
        long due = lastWrite;
        try {
            ask(Request.FENCE, Memory.EMPTY, Protocol.words(0)).transfer.await(timeout);
        } catch (ToclTimeoutException e) {
            throw new ToclTimeoutException(
                    line.name() + " has not confirmed the earlier operations within " + Deadline.in(timeout));
        } catch (ToclException e) {
            if (!line.hasCompleted(due, e)) {
                confirmed.accumulateAndGet(due, Math::max); // it is reported once, and not again by the close
                throw e;
            }
        }
        confirmed.accumulateAndGet(due, Math::max);
        ToclException lost = loss.getAndSet(null);
        if (lost != null) {
            throw new ToclException("a put to " + line.name() + " has failed: " + lost.getMessage(), lost);
        }
    }

    /** Sends a request, waiting while the session is behind. Returns its number. */
    private long send(Request request, MemorySegment data) throws InterruptedException {
        throwIfInterrupted();
        Started<Void> sent = start(request, data);
        try {
            sent.transfer.await();
        } catch (InterruptedException e) {
            if (sent.transfer.cancel()) {
                throw e;
            }
            Thread.currentThread().interrupt();
            ToclException failure = Mail.failureOf(sent.transfer);
            if (failure != null) {
                throw failure;
            }
        }
        return sent.number;
    }

    private Started<Envelope> ask(Request request, MemorySegment data, MemorySegment answer) {
        return startWith(request, data, n -> line.mailbox.receiveIntoAsync(line.session, Protocol.tagOf(n), answer));
    }

    /** Starts a request's companion, which can still be cancelled if the request itself is refused. */
    private <T> Started<T> startWith(Request request, MemorySegment data, LongFunction<Transfer<T>> starter) {
        lock.lock();
        try {
            Transfer<T> companion = starter.apply(last + 1);
            try {
                return new Started<>(start(request, data).number, companion);
            } catch (ToclException e) {
                companion.cancel();
                throw e;
            }
        } finally {
            lock.unlock();
        }
    }

    private Started<Void> start(Request request, MemorySegment data) {
        int copiedBytes = data.byteSize() <= MAX_COPIED_BYTES ? (int) data.byteSize() : 0;
        MemorySegment head = MemorySegment.ofArray(new byte[Request.BYTES + copiedBytes]);
        MemorySegment.copy(data, 0, head, Request.BYTES, copiedBytes);
        lock.lock();
        try {
            long number = ++last;
            request.writeTo(head, number);
            Transfer<Void> transfer = data.byteSize() == copiedBytes
                    ? line.mailbox.sendAsync(line.session, Protocol.REQUEST, head)
                    : line.mailbox.sendAsync(line.session, Protocol.REQUEST, Pieces.of(head, data));
            if (request.kind() == Request.Kind.PUT || request.kind() == Request.Kind.ACCUMULATE) {
                lastWrite = number;
            }
            return new Started<>(number, transfer);
        } finally {
            lock.unlock();
        }
    }

    private static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
