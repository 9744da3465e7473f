package io.tocl.durable;

import io.tocl.Envelope;
import io.tocl.ToclException;
import io.tocl.Transfer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** A receive that is recorded once, before anybody learns that it is done and may reuse its memory. Any thread may call. */
final class RecordedTransfer implements Transfer<Envelope> {
    private final Transfer<Envelope> receive;
    private final Consumer<Envelope> recorder;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean recorded;

    RecordedTransfer(Transfer<Envelope> receive, Consumer<Envelope> recorder) {
        this.receive = receive;
        this.recorder = recorder;
    }

    @Override
    public Envelope await() throws InterruptedException {
        return record(receive.await());
    }

    @Override
    public Envelope await(Duration timeout) throws InterruptedException {
        return record(receive.await(timeout));
    }

    @Override
    public boolean isDone() {
        if (!receive.isDone()) {
            return false;
        }
        boolean interrupted = false;
        while (!tryRecord()) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return true;
    }

    @Override
    public boolean cancel() {
        return receive.cancel();
    }

    @Override
    public CompletableFuture<Envelope> toCompletableFuture() {
        // A copy, since a stage that is cancelled would never record.
        return receive.toCompletableFuture().thenApply(this::record).copy();
    }

    private boolean tryRecord() {
        try {
            await();
            return true;
        } catch (ToclException failedOrCancelled) {
            return true;
        } catch (InterruptedException _) {
            return false;
        }
    }

    private Envelope record(Envelope envelope) {
        lock.lock();
        try {
            if (!recorded) {
                recorded = true;
                recorder.accept(envelope);
            }
            return envelope;
        } finally {
            lock.unlock();
        }
    }
}
