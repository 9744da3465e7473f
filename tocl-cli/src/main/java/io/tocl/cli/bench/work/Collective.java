package io.tocl.cli.bench.work;

/** The operations of a group that are measured. */
public enum Collective {
    BARRIER,
    BROADCAST,
    SCATTER,
    GATHER,
    REDUCE,
    ALL_REDUCE,
    ALL_TO_ALL;

    @Override
    public String toString() {
        return Parameter.spell(this);
    }
}
