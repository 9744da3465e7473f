package io.tocl.rpc;

/** Waiting where a close must go on through an interrupt. Any thread may call. */
final class Pauses {
    /** A wait that may be begun again. */
    @FunctionalInterface
    interface Wait {
        void run() throws InterruptedException;
    }

    private Pauses() {}

    /** Waits to the end, and leaves an interrupt pending. */
    static void uninterruptibly(Wait wait) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    wait.run();
                    return;
                } catch (InterruptedException _) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
