package io.tocl.group;

import static io.tocl.testing.Waits.PATIENCE;

import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sets up groups from a layout such as "a1 b1 a1 a2": for each rank a host, and a process on it. */
final class Teams {
    /** What each member does. */
    interface Part {
        void play(Group group) throws Exception;
    }

    private Teams() {}

    /** Returns each rank's process. Hosts are joined by two rails. */
    static List<Tocl> processes(Cluster cluster, String layout) {
        cluster.set("tocl.rails", "tcp:127.0.0.1,tcp:127.0.0.2");
        Map<String, Tocl> processes = new HashMap<>();
        List<Tocl> ranks = new ArrayList<>();
        for (String place : layout.split(" ", -1)) {
            cluster.set("tocl.host", place.substring(0, 1));
            ranks.add(processes.computeIfAbsent(place, _ -> cluster.join(Route.SAME_HOST)));
        }
        return ranks;
    }

    /** Joins the first ranks of a group of this size, and returns them. */
    static List<Group> form(Cluster cluster, List<Tocl> processes, int size) throws Exception {
        List<Task<Group>> joining = new ArrayList<>();
        for (int i = 0; i < processes.size(); i++) {
            int rank = i;
            joining.add(
                    cluster.call(Threads.VIRTUAL, () -> Group.join(processes.get(rank), "team", rank, size, PATIENCE)));
        }
        List<Group> groups = new ArrayList<>();
        for (Task<Group> task : joining) {
            groups.add(task.await());
        }
        return groups;
    }

    static List<Group> form(Cluster cluster, String layout) throws Exception {
        List<Tocl> processes = processes(cluster, layout);
        return form(cluster, processes, processes.size());
    }

    /** Has each member play the part and leave, on both kinds of thread by turns. */
    static void play(Cluster cluster, List<Group> groups, Part part) throws Exception {
        for (Group group : groups) {
            cluster.run(group.rank() % 2 == 0 ? Threads.VIRTUAL : Threads.PLATFORM, () -> {
                try (group) {
                    part.play(group);
                }
            });
        }
        cluster.awaitThreads();
    }
}
