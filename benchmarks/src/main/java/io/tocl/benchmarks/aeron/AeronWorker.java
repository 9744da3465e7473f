package io.tocl.benchmarks.aeron;

import io.aeron.Aeron;
import io.aeron.CommonContext;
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
import org.jspecify.annotations.Nullable;

/**
 * The main class of a JVM that is measured on Aeron. The leader holds a media driver, and over UDP the follower has
 * its own. Neither drivers nor clients have threads, which would compete with the two that spin; the {@link Link}
 * runs them.
 */
public final class AeronWorker {
    /** The parameter that names the folder for the drivers' folders. */
    public static final String DIRECTORY = "directory";

    /** The parameter with the UDP channel to the leader. Without it, both use IPC. */
    public static final String LEADER_CHANNEL = "leader-channel";

    /** The parameter with the UDP channel to the follower. */
    public static final String FOLLOWER_CHANNEL = "follower-channel";

    /** Logs this short stay in the processor's cache, and streamed faster than the default of 64 MiB. */
    private static final int LEAST_TERM_BYTES = 4 << 20;

    /** Aeron's rule: a message takes at most an eighth of a term. */
    private static final int MESSAGES_PER_TERM = 8;

    /** The most that Aeron allows, for the fewest fragments. UDP keeps its default. */
    private static final int IPC_MTU_BYTES = 65_504;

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
        try (MediaDriver driver = launch(orders, Role.LEADER);
                Aeron aeron = connect(orders, Role.LEADER, driver)) {
            Report.send(BenchWorker.READY);
            Link link = new Link(aeron, toFollower(orders), toLeader(orders));
            if (streams(orders)) {
                Figure.reportStream(new Streaming.Source(link), Pace.of(orders), size);
            } else {
                Figure.reportPingPong(new AeronRally(link, size), Pace.of(orders), size);
            }
            Report.send(Figure.DONE);
        }
    }

    private static void follow(Orders orders) throws InterruptedException {
        try (MediaDriver driver =
                        orders.parameters().containsKey(LEADER_CHANNEL) ? launch(orders, Role.FOLLOWER) : null;
                Aeron aeron = connect(orders, driver == null ? Role.LEADER : Role.FOLLOWER, driver)) {
            Link link = new Link(aeron, toLeader(orders), toFollower(orders));
            if (streams(orders)) {
                new Streaming.Sink(link).receiveForever();
            } else {
                new AeronRally(link, size(orders)).answerForever();
            }
        } catch (Link.DriverGone _) {
            // The leader has left, which is how a follower's work ends. If it left early, it tells the parent why.
        }
    }

    private static MediaDriver launch(Orders orders, Role owner) {
        int termBytes = Math.max(
                LEAST_TERM_BYTES,
                BitUtil.findNextPositivePowerOfTwo(Math.multiplyExact(size(orders), MESSAGES_PER_TERM)));
        return MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(folder(orders, owner))
                .dirDeleteOnShutdown(true)
                .threadingMode(ThreadingMode.INVOKER)
                .termBufferSparseFile(false)
                .ipcMtuLength(IPC_MTU_BYTES)
                .ipcTermBufferLength(termBytes)
                .publicationTermBufferLength(termBytes));
    }

    private static Aeron connect(Orders orders, Role owner, @Nullable MediaDriver own) {
        return Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(folder(orders, owner))
                .useConductorAgentInvoker(true)
                .driverAgentInvoker(own == null ? null : own.sharedAgentInvoker())
                .preTouchMappedMemory(true)
                .errorHandler(AeronWorker::complain));
    }

    private static String folder(Orders orders, Role owner) {
        return orders.text(DIRECTORY) + "/" + owner;
    }

    private static Link.Lane toFollower(Orders orders) {
        return new Link.Lane(orders.parameters().getOrDefault(FOLLOWER_CHANNEL, CommonContext.IPC_CHANNEL), 1);
    }

    private static Link.Lane toLeader(Orders orders) {
        return new Link.Lane(orders.parameters().getOrDefault(LEADER_CHANNEL, CommonContext.IPC_CHANNEL), 2);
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
