package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.ToclException;
import java.util.concurrent.locks.ReentrantLock;

/** Sends a stream's replies as far as its reader has given credit. Any thread may call. */
final class Window implements Replies<Parcel> {
    /** For handlers that have one result, and never see it. */
    static final Replies<Parcel> NONE = _ -> {
        throw new IllegalStateException("the procedure does not stream");
    };

    private final Responder responder;
    private final Address caller;

    /** Held for the whole of a reply, which may be two frames, and so keeps all of them ahead of the last frame. */
    private final ReentrantLock sending = new ReentrantLock();

    // Guarded by the monitor.
    private int room = Frames.WINDOW;
    private boolean cancelled;
    private boolean closed;

    Window(Responder responder, Address caller) {
        this.responder = responder;
        this.caller = caller;
    }

    @Override
    public void send(Parcel reply) throws InterruptedException {
        int cost = Frames.cost(reply);
        sending.lockInterruptibly();
        try {
            take(cost);
            try {
                responder.send(caller, Frames.REPLY, reply);
            } catch (InterruptedException | ToclException e) {
                onCredit(cost);
                throw e;
            }
        } finally {
            sending.unlock();
        }
    }

    synchronized void onCredit(int credit) {
        room = Math.min(room + credit, Frames.WINDOW);
        notifyAll();
    }

    synchronized void cancel() {
        cancelled = true;
        notifyAll();
    }

    /** Refuses further replies, and waits for one that is under way. */
    @SuppressWarnings("LockNotBeforeTry") // taking the lock is the wait
    void close() {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        sending.lock();
        sending.unlock();
    }

    private synchronized void take(int cost) throws InterruptedException {
        while (room < cost && !cancelled && !closed) {
            wait();
        }
        if (cancelled) {
            throw new InterruptedException("the call is cancelled");
        }
        if (closed) {
            throw new ToclException("this stream ended when its handler returned; send all replies before that");
        }
        room -= cost;
    }
}
