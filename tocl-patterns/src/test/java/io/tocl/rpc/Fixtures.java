package io.tocl.rpc;

import static io.tocl.testing.Waits.PATIENCE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Loan;
import io.tocl.Tocl;
import io.tocl.testing.Program;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** Procedures, handlers and programs that the tests of this package share. */
public final class Fixtures {
    static final Procedure<String, String> ECHO = new Procedure<>("echo", Codec.STRING, Codec.STRING);
    static final Procedure<String, String> HOLD = new Procedure<>("hold", Codec.STRING, Codec.STRING);
    static final Procedure<String, String> COUNT = new Procedure<>("count", Codec.STRING, Codec.STRING);
    static final Procedure<byte[], byte[]> BYTES = new Procedure<>("bytes", Codec.BYTES, Codec.BYTES);
    static final Procedure<Loan, Loan> LOANS = new Procedure<>("loans", Codec.LOAN, Codec.LOAN);
    static final Map<String, String> WORKER = Map.of("role", "worker");

    /** A handler that waits until it is opened or interrupted. */
    static final class Gate implements Handler<String, String> {
        private final Semaphore entered = new Semaphore(0);
        private final Semaphore interrupted = new Semaphore(0);
        private final CountDownLatch open = new CountDownLatch(1);

        @Override
        public String handle(String argument) throws InterruptedException {
            entered.release();
            try {
                open.await();
                return argument;
            } catch (InterruptedException e) {
                interrupted.release();
                throw e;
            }
        }

        void open() {
            open.countDown();
        }

        void awaitEntered(int calls) throws InterruptedException {
            assertThat(entered.tryAcquire(calls, PATIENCE.toSeconds(), SECONDS))
                    .as("handlers run")
                    .isTrue();
        }

        void awaitInterrupted() throws InterruptedException {
            assertThat(interrupted.tryAcquire(PATIENCE.toSeconds(), SECONDS))
                    .as("a handler is interrupted")
                    .isTrue();
        }
    }

    /** Serves as a worker named "child", and calls HOLD on the server that its argument names, if it has one. */
    public static final class Worker implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            RpcServer.builder(tocl, "child")
                    .attributes(WORKER)
                    .handle(ECHO, _ -> "child")
                    .handle(BYTES, bytes -> bytes)
                    .handle(HOLD, _ -> {
                        Program.sayAndStay("holding");
                        return "";
                    })
                    .start();
            for (String server : arguments) {
                RpcClient.connect(tocl, server, PATIENCE).call(HOLD, "", PATIENCE.multipliedBy(10));
            }
            Program.sayAndStay("serving");
        }
    }

    private Fixtures() {}
}
