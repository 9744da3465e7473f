package io.tocl.cli.bench.work;

import java.util.SplittableRandom;

/** Who sends to whom in one step of a pattern. */
public enum Exchange {
    MANY_TO_ONE,
    ALL_TO_ALL,
    RANDOM,
    COMPLEMENT,
    BIT_REVERSAL,
    SHUFFLE,
    TRANSPOSE,
    NEIGHBOUR;

    /** Tells whether it is defined, and moves something, among so many ranks. */
    public boolean suits(int ranks) {
        return switch (this) {
            case MANY_TO_ONE, ALL_TO_ALL, RANDOM, NEIGHBOUR -> true;
            case COMPLEMENT, BIT_REVERSAL, SHUFFLE, TRANSPOSE -> ranks >= 4 && Integer.bitCount(ranks) == 1;
        };
    }

    /** Tells whether one rank sends to another. One that the pattern maps to itself rests. */
    boolean sends(int from, int to, int ranks, int step) {
        int bits = Integer.numberOfTrailingZeros(ranks);
        int target = switch (this) {
            case MANY_TO_ONE -> 0;
            case ALL_TO_ALL -> to;
            case RANDOM -> (from + new SplittableRandom((long) step * ranks + from).nextInt(1, ranks)) % ranks;
            case COMPLEMENT -> ranks - 1 - from;
            case BIT_REVERSAL -> Integer.reverse(from) >>> (Integer.SIZE - bits);
            case SHUFFLE -> rotate(from, 1, bits);
            case TRANSPOSE -> rotate(from, bits / 2, bits);
            case NEIGHBOUR -> (from + 1) % ranks;
        };
        return to == target && to != from;
    }

    private static int rotate(int rank, int by, int bits) {
        return ((rank << by) | (rank >>> (bits - by))) & ((1 << bits) - 1);
    }

    @Override
    public String toString() {
        return Parameter.spell(this);
    }
}
