package io.tocl.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One member's place in a tree that enters each host once, at its leader: the root on its own host, and the first
 * member on every other. Within a host the tree is binomial. Immutable.
 */
final class Tree {
    /** The parent of the root. */
    static final int NOBODY = -1;

    /** How the leaders are joined. */
    enum Shape {
        BINOMIAL,
        CHAIN,
        /** Not at all: each host has a tree of its own. */
        APART
    }

    /**
     * A child and all below it.
     *
     * @param offset how far it is behind this member in {@link Roster#inOrderFrom}
     */
    record Branch(int rank, int offset, int members) {}

    final int root;
    final Shape shape;
    final int parent;
    final int leader;
    /** The branches on this host, and then those on others, each from the smallest to the largest. */
    final List<Branch> branches = new ArrayList<>();
    /** How many of the branches are on this host. */
    final int nearBranches;
    /** This member and all below it. */
    final int members;
    /** For a leader, the other members of its host; otherwise none. */
    final int[] followers;

    Tree(Roster roster, int rank, int root, Shape shape) {
        this.root = root;
        this.shape = shape;
        int[] ranks = roster.hosts[roster.hostOf(rank)];
        int shift = roster.hostOf(rank) == roster.hostOf(root) ? roster.placeOf(root) : 0;
        int place = Math.floorMod(roster.placeOf(rank) - shift, ranks.length);
        leader = ranks[shift];
        for (int step = 1; step < reach(place, ranks.length); step *= 2) {
            int child = ranks[(place + step + shift) % ranks.length];
            branches.add(new Branch(child, step, reach(place + step, ranks.length)));
        }
        nearBranches = branches.size();
        if (place == 0) {
            parent = shape == Shape.APART ? NOBODY : joinLeaders(roster, roster.hostOf(rank));
            followers = Arrays.stream(ranks).filter(other -> other != rank).toArray();
        } else {
            parent = ranks[((place & (place - 1)) + shift) % ranks.length];
            followers = new int[0];
        }
        members = 1 + branches.stream().mapToInt(Branch::members).sum();
    }

    /** Adds the branches to other hosts, and returns the parent. */
    private int joinLeaders(Roster roster, int host) {
        int hosts = roster.hosts.length;
        int first = roster.hostOf(root);
        int place = Math.floorMod(host - first, hosts);
        boolean chain = shape == Shape.CHAIN;
        for (int step = 1; step < (chain ? Math.min(2, hosts - place) : reach(place, hosts)); step *= 2) {
            int below = chain ? hosts - place - 1 : reach(place + step, hosts);
            branches.add(new Branch(
                    roster.leaders[(host + step) % hosts],
                    roster.membersOn(host, step),
                    roster.membersOn(host + step, below)));
        }
        int above = chain ? place - 1 : place & (place - 1);
        return place == 0 ? NOBODY : above == 0 ? root : roster.leaders[(first + above) % hosts];
    }

    /** Returns the size of the subtree at a place of a binomial tree of {@code count} nodes. */
    private static int reach(int place, int count) {
        return place == 0 ? count : Math.min(Integer.lowestOneBit(place), count - place);
    }
}
