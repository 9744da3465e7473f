package io.tocl.zookeeper;

import io.tocl.Address;
import io.tocl.registry.FileNames;
import java.util.HexFormat;

/**
 * The paths of one cluster's nodes. Names are spread over 256 buckets, so that no list nears ZooKeeper's limit of 1 MB
 * for a reply.
 *
 * <pre>
 * ROOT/c-CLUSTER/v2/
 *   names/BUCKET/NAME                        a binding
 *   processes/PROCESS                        an entry
 *   processes/PROCESS/alive                  ephemeral
 *   processes/PROCESS/absent                 made by whoever first misses "alive"
 *   claims/PROCESS                           comes and goes with the entry
 *   claims/PROCESS/BUCKET/THREAD.NAME        the process's claim to a binding; the two come and go together
 * </pre>
 *
 * The claims stand apart so that a watch on the processes does not hear of every name.
 */
final class Nodes {
    private static final String ALIVE = "alive";
    private static final String ABSENT = "absent";
    /** More than the longest path below the cluster's node, and what else a request says of a node. */
    private static final int MAX_SUFFIX_BYTES = 256;

    final String cluster;
    final String processes;
    final String names;
    final String claims;

    Nodes(String root, String clusterName) {
        cluster = root + "/c-" + FileNames.ofText(clusterName);
        processes = cluster + "/v2/processes";
        names = cluster + "/v2/names";
        claims = cluster + "/v2/claims";
    }

    String entry(long process) {
        return processes + '/' + FileNames.ofId(process);
    }

    String alive(long process) {
        return entry(process) + '/' + ALIVE;
    }

    String absent(long process) {
        return entry(process) + '/' + ABSENT;
    }

    String binding(String name) {
        return names + '/' + bucket(name) + '/' + FileNames.ofText(name);
    }

    String claimsOf(long process) {
        return claims + '/' + FileNames.ofId(process);
    }

    String claim(String name, Address address) {
        return claimsOf(address.process())
                + '/'
                + bucket(name)
                + '/'
                + FileNames.ofId(address.thread())
                + '.'
                + FileNames.ofText(name);
    }

    /** Returns the binding that a child of one of a process's buckets claims. */
    String bindingOf(String bucket, String claim) {
        return names + '/' + bucket + '/' + claim.substring(claim.indexOf('.') + 1);
    }

    /** Returns a bound on what one node adds to a request, beside its data. */
    int maxPathBytes() {
        return 3 * cluster.length() + MAX_SUFFIX_BYTES;
    }

    /** Tells whether a node is at or below a process's entry. */
    boolean isOfProcess(String path) {
        return path.startsWith(processes) && FileNames.hasId(path, processes.length() + 1);
    }

    /** Returns the process of a node at or below its entry. */
    long processOf(String path) {
        return FileNames.idAt(path, processes.length() + 1);
    }

    static String parent(String path) {
        return path.substring(0, path.lastIndexOf('/'));
    }

    private static String bucket(String name) {
        return HexFormat.of().toHexDigits((byte) ((name.hashCode() * 0x9e3779b9) >>> 24));
    }
}
