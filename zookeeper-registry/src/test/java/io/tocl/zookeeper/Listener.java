package io.tocl.zookeeper;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.zookeeper.server.NIOServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** ZooKeeper's usual listener, through which a test reaches the server behind a port. Any thread may call. */
public final class Listener extends NIOServerCnxnFactory {
    private static final Map<Integer, Listener> BY_PORT = new ConcurrentHashMap<>();

    /** For the server. */
    public Listener() {}

    /** Returns null during an election. */
    static ZooKeeperServer serverAt(int port) {
        return BY_PORT.get(port).getZooKeeperServer();
    }

    @Override
    public void start() {
        BY_PORT.put(getLocalPort(), this);
        super.start();
    }
}
