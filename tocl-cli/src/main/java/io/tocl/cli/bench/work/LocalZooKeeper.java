package io.tocl.cli.bench.work;

import io.tocl.cli.process.Report;
import io.tocl.cli.process.Worker;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** The main class of one ZooKeeper server on loopback, with ZooKeeper's own defaults. It reports its port. */
public final class LocalZooKeeper {
    private static final int ANY_NUMBER_OF_CLIENTS = 0;

    private LocalZooKeeper() {}

    /** Runs as a child of a benchmark. */
    public static void main(String[] arguments) {
        Worker.run(arguments, orders -> {
            File data = orders.folder().resolve("zookeeper").toFile();
            ServerCnxnFactory listener = ServerCnxnFactory.createFactory(
                    new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), ANY_NUMBER_OF_CLIENTS);
            try {
                listener.startup(new ZooKeeperServer(data, data, ZooKeeperServer.DEFAULT_TICK_TIME));
                Report.send(BenchWorker.READY, listener.getLocalPort());
                listener.join();
            } finally {
                listener.shutdown();
            }
        });
    }
}
