package io.tocl.group;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Who is on which host. All members work out the same one. Immutable; callers leave the arrays alone. */
final class Roster {
    /** The ranks on each host. Those of one process are neighbours, so that a tree's low branches stay within it. */
    final int[][] hosts;
    /** The first rank of each host. */
    final int[] leaders;

    final int mostOnOneHost;

    private final int[] hostOf;
    private final int[] placeOf;
    /** How many members are on the hosts before each, and last the size. */
    private final int[] before;

    Roster(List<Seat> seats) {
        Map<Long, List<Integer>> byHost = new LinkedHashMap<>();
        Map<Long, Integer> firstOfProcess = new LinkedHashMap<>();
        int[] processOf = new int[seats.size()];
        for (int rank = 0; rank < seats.size(); rank++) {
            byHost.computeIfAbsent(seats.get(rank).in().host(), _ -> new ArrayList<>())
                    .add(rank);
            Integer first = firstOfProcess.putIfAbsent(seats.get(rank).in().process(), rank);
            processOf[rank] = first == null ? rank : first;
        }
        hosts = byHost.values().stream()
                .map(ranks -> ranks.stream()
                        .sorted(Comparator.comparingInt(rank -> processOf[rank]))
                        .mapToInt(Integer::intValue)
                        .toArray())
                .toArray(int[][]::new);
        leaders = new int[hosts.length];
        hostOf = new int[seats.size()];
        placeOf = new int[seats.size()];
        before = new int[hosts.length + 1];
        int most = 0;
        for (int host = 0; host < hosts.length; host++) {
            leaders[host] = hosts[host][0];
            before[host + 1] = before[host] + hosts[host].length;
            most = Math.max(most, hosts[host].length);
            for (int place = 0; place < hosts[host].length; place++) {
                hostOf[hosts[host][place]] = host;
                placeOf[hosts[host][place]] = place;
            }
        }
        mostOnOneHost = most;
    }

    int size() {
        return hostOf.length;
    }

    int hostOf(int rank) {
        return hostOf[rank];
    }

    /** Returns a member's index among those of its host. */
    int placeOf(int rank) {
        return placeOf[rank];
    }

    /** Counts the members of {@code count} hosts from {@code first} on, going round after the last. */
    int membersOn(int first, int count) {
        int start = first % hosts.length;
        int end = start + count;
        return end <= hosts.length ? before[end] - before[start] : size() - before[start] + before[end - hosts.length];
    }

    /** Returns all ranks in the order in which a {@link Tree} of this root has them: each branch is a run of it. */
    int[] inOrderFrom(int root) {
        int[] order = new int[size()];
        int next = 0;
        for (int step = 0; step < hosts.length; step++) {
            int[] ranks = hosts[(hostOf[root] + step) % hosts.length];
            int shift = step == 0 ? placeOf[root] : 0;
            for (int place = 0; place < ranks.length; place++) {
                order[next++] = ranks[(place + shift) % ranks.length];
            }
        }
        return order;
    }
}
