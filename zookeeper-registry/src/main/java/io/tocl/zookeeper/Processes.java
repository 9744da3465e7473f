package io.tocl.zookeeper;

import static io.tocl.zookeeper.Requests.ANY_VERSION;
import static io.tocl.zookeeper.Requests.EMPTY;
import static io.tocl.zookeeper.Requests.children;
import static io.tocl.zookeeper.Requests.commit;
import static io.tocl.zookeeper.Requests.creation;
import static io.tocl.zookeeper.Requests.deletion;

import io.tocl.registry.FileNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * The life of the processes' entries. An expired session proves no death: its process may be paused, or cut off from
 * the servers alone. So it first counts as absent, and is removed only when that has lasted. Any thread may call.
 */
final class Processes {
    /** So that the load of many processes that start together grows with their number, and not with its square. */
    private static final int CHECKED_PER_SWEEP = 16;

    private static final int NAMES_PER_STEP = 200;

    private final Nodes nodes;
    private final long graceMs;

    Processes(Nodes nodes, long graceMs) {
        this.nodes = nodes;
        this.graceMs = graceMs;
    }

    /** Enters this process, or brings it back. */
    void enter(ZooKeeper zk, long process, byte[] entry) throws KeeperException, InterruptedException {
        Op alive = Op.create(nodes.alive(process), EMPTY, Requests.MEMBERS, CreateMode.EPHEMERAL);
        while (true) {
            Requests.catchUp(zk);
            Stat sign = zk.exists(nodes.alive(process), false);
            if (sign != null && sign.getEphemeralOwner() == zk.getSessionId()) {
                return;
            }
            Requests.ensureCluster(zk, nodes); // the servers may have lost their data
            // The servers may still keep an earlier session that this side has given up.
            List<Op> steps = new ArrayList<>(sign == null ? List.of() : List.of(deletion(nodes.alive(process))));
            if (zk.exists(nodes.entry(process), false) == null) {
                steps.add(creation(nodes.entry(process), entry));
                steps.add(creation(nodes.claimsOf(process), EMPTY));
            }
            // A marker that turns up from here on makes the step fail.
            if (zk.exists(nodes.absent(process), false) == null) {
                steps.add(creation(nodes.absent(process), EMPTY));
            }
            steps.addAll(List.of(deletion(nodes.absent(process)), alive));
            if (commit(zk, steps)) {
                return;
            }
        }
    }

    /** Returns a process's entry, or null if it is gone. Removes one that has been absent for too long. */
    byte @Nullable [] read(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        try {
            Requests.catchUp(zk);
            byte[] entry = Requests.data(zk, nodes.entry(process), null);
            if (zk.exists(nodes.alive(process), false) != null) {
                return entry;
            }
            markAbsent(zk, process);
            return isLongAbsent(zk, process) && remove(zk, process) ? null : entry;
        } catch (KeeperException.NoNodeException gone) {
            return null;
        }
    }

    /** Notes that a process is absent, unless it is alive, gone, or noted already. */
    void markAbsent(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        String alive = nodes.alive(process);
        commit(zk, List.of(creation(alive, EMPTY), deletion(alive), creation(nodes.absent(process), EMPTY)));
    }

    /** Returns a step that fails unless the process is still absent. */
    Op ifAbsent(long process) {
        return Op.check(nodes.absent(process), ANY_VERSION);
    }

    /** Removes this process. If that is cut short, a sweep does the rest. */
    void leave(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        commit(zk, List.of(deletion(nodes.alive(process))));
        markAbsent(zk, process);
        remove(zk, process);
    }

    /** Looks at some of the processes, and so removes those that are gone. */
    void sweep(ZooKeeper zk) throws KeeperException, InterruptedException {
        List<String> all = new ArrayList<>(children(zk, nodes.processes));
        Collections.shuffle(all);
        for (String child : all.subList(0, Math.min(all.size(), CHECKED_PER_SWEEP))) {
            if (FileNames.hasId(child, 0)) {
                read(zk, FileNames.idAt(child, 0));
            }
        }
    }

    /** Judges by the servers' clock, which a write to the marker reveals. */
    private boolean isLongAbsent(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        try {
            Stat marker = zk.setData(nodes.absent(process), EMPTY, ANY_VERSION);
            return marker.getMtime() - marker.getCtime() >= graceMs;
        } catch (KeeperException.NoNodeException back) {
            return false;
        }
    }

    /** Removes an absent process with its names. Returns false if it is back, or another is at this work too. */
    private boolean remove(ZooKeeper zk, long process) throws KeeperException, InterruptedException {
        String own = nodes.claimsOf(process);
        List<Op> last = new ArrayList<>();
        for (String bucket : children(zk, own)) {
            List<String> claims = children(zk, own + '/' + bucket);
            for (int first = 0; first < claims.size(); first += NAMES_PER_STEP) {
                List<Op> steps = new ArrayList<>(List.of(ifAbsent(process)));
                for (String claim : claims.subList(first, Math.min(claims.size(), first + NAMES_PER_STEP))) {
                    steps.add(deletion(own + '/' + bucket + '/' + claim));
                    steps.add(deletion(nodes.bindingOf(bucket, claim)));
                }
                if (!commit(zk, steps)) {
                    return false;
                }
            }
            last.add(deletion(own + '/' + bucket));
        }
        last.addAll(List.of(deletion(own), deletion(nodes.absent(process)), deletion(nodes.entry(process))));
        return commit(zk, last);
    }
}
