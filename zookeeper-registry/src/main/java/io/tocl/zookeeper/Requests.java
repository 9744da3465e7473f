package io.tocl.zookeeper;

import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;

/** The single requests that all work is made of. Any thread but the client's own may call. */
final class Requests {
    /** Only those who know the cluster's secret may read or change its nodes. */
    static final List<ACL> MEMBERS = ZooDefs.Ids.CREATOR_ALL_ACL;

    static final byte[] EMPTY = {};
    static final int ANY_VERSION = -1;

    private Requests() {}

    static Op creation(String path, byte[] data) {
        return Op.create(path, data, MEMBERS, CreateMode.PERSISTENT);
    }

    static Op deletion(String path) {
        return Op.delete(path, ANY_VERSION);
    }

    /** Does all or nothing. Returns false if a node that it needs is missing, or one is in its way. */
    static boolean commit(ZooKeeper zk, List<Op> steps) throws KeeperException, InterruptedException {
        try {
            zk.multi(steps);
            return true;
        } catch (KeeperException.NoNodeException
                | KeeperException.NodeExistsException
                | KeeperException.NotEmptyException raced) {
            return false;
        }
    }

    /** Makes a node and those above it, as far as they are missing. */
    private static void ensure(ZooKeeper zk, String path, List<ACL> access)
            throws KeeperException, InterruptedException {
        if (!path.isEmpty() && zk.exists(path, false) == null) {
            ensure(zk, Nodes.parent(path), access);
            commit(zk, List.of(Op.create(path, EMPTY, access, CreateMode.PERSISTENT)));
        }
    }

    /** Returns no children for a node that is missing. */
    static List<String> children(ZooKeeper zk, String path) throws KeeperException, InterruptedException {
        try {
            return zk.getChildren(path, false);
        } catch (KeeperException.NoNodeException missing) {
            return List.of();
        }
    }

    /** Has the next read see every change that was made before, even if this server lags behind the leader. */
    static void catchUp(ZooKeeper zk) {
        zk.sync("/", null, null); // requests are served in order, so there is no need to wait
    }

    /** Returns a node's data. ZooKeeper gives null for one that was made without any, as its shell does. */
    static byte[] data(ZooKeeper zk, String path, @Nullable Watcher watcher)
            throws KeeperException, InterruptedException {
        byte[] data = zk.getData(path, watcher, null);
        return data != null ? data : EMPTY;
    }

    /** Makes a cluster's top nodes, as far as they are missing. Those above them are open to other clusters. */
    static void ensureCluster(ZooKeeper zk, Nodes nodes) throws KeeperException, InterruptedException {
        ensure(zk, Nodes.parent(nodes.cluster), ZooDefs.Ids.OPEN_ACL_UNSAFE);
        for (String top : List.of(nodes.processes, nodes.names, nodes.claims)) {
            ensure(zk, top, MEMBERS);
        }
    }
}
