package io.tocl.benchmarks.aeron;

import io.aeron.Aeron;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.exceptions.DriverTimeoutException;
import io.tocl.cli.bench.work.BenchWorker;
import io.tocl.cli.bench.work.BenchWorker.Role;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.process.Orders;
import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import org.agrona.BitUtil;
import org.agrona.concurrent.AgentTerminationException;

/**
 * The main class of a JVM that is measured on Aeron. The leader holds the media driver. Neither the driver nor the
 * clients have threads, which would compete with the two that spin; the {@link Link} runs them.
 */
public final class AeronWorker {
    /** The parameter that names the driver's folder. */
    public static final String DIRECTORY = "directory";

    private static final int TO_FOLLOWER = 1;
    private static final int TO_LEADER = 2;

    /** Logs this short stay in the processor's cache, and streamed faster than the default of 64 MiB. */
    private static final int LEAST_TERM_BYTES = 4 << 20;

    /** Aeron's rule: a message takes at most an eighth of a term. */
    private static final int MESSAGES_PER_TERM = 8;

    /** The most that Aeron allows, for the fewest fragments. */
    private static final int MTU_BYTES = 65_504;

    private AeronWorker() {}

    /** Runs as a child of the comparison. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            if (Role.valueOf(orders.text(BenchWorker.ROLE)) == Role.LEADER) {
                lead(orders);
            } else {
                follow(orders);
            }
        });
    }

    private static void lead(Orders orders) throws InterruptedException {
        int size = size(orders);
        MediaDriver.Context context = new MediaDriver.Context()
                .aeronDirectoryName(orders.text(DIRECTORY))
                .dirDeleteOnShutdown(true)
                .threadingMode(ThreadingMode.INVOKER)
                .termBufferSparseFile(false)
                .ipcMtuLength(MTU_BYTES)
                .ipcTermBufferLength(Math.max(
                        LEAST_TERM_BYTES,
                        BitUtil.findNextPositivePowerOfTwo(Math.multiplyExact(size, MESSAGES_PER_TERM))));
        try (MediaDriver driver = MediaDriver.launch(context);
                Aeron aeron = Aeron.connect(client(orders).driverAgentInvoker(driver.sharedAgentInvoker()))) {
            Report.send(BenchWorker.READY);
            Link link = new Link(aeron, TO_FOLLOWER, TO_LEADER);
            if (streams(orders)) {
                Figure.reportStream(new Streaming.Source(link), Pace.of(orders), size);
            } else {
                Figure.reportPingPong(new Rally(link, size), Pace.of(orders), size);
            }
            Report.send(Figure.DONE);
        }
    }

    private static void follow(Orders orders) throws InterruptedException {
        try (Aeron aeron = Aeron.connect(client(orders))) {
            Link link = new Link(aeron, TO_LEADER, TO_FOLLOWER);
            if (streams(orders)) {
                new Streaming.Sink(link).receiveForever();
            } else {
                new Rally(link, size(orders)).answerForever();
            }
        } catch (Link.DriverGone _) {
            // The leader has left, which is how a follower's work ends. If it left early, it tells the parent why.
        }
    }

    private static Aeron.Context client(Orders orders) {
        return new Aeron.Context()
                .aeronDirectoryName(orders.text(DIRECTORY))
                .useConductorAgentInvoker(true)
                .preTouchMappedMemory(true)
                .errorHandler(AeronWorker::complain);
    }

    /** Takes the place of a handler that ends the JVM when the driver stops. The link notices that by itself. */
    private static void complain(Throwable error) {
        if (!(error instanceof DriverTimeoutException || error instanceof AgentTerminationException)) {
            System.err.println("aeron: " + error);
        }
    }

    private static boolean streams(Orders orders) {
        return Method.valueOf(orders.text(BenchWorker.METHOD)) == Method.STREAM;
    }

    private static int size(Orders orders) {
        return Math.toIntExact(orders.whole(Parameter.SIZE));
    }
}
