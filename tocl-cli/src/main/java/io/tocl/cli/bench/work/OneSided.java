package io.tocl.cli.bench.work;

/** The operations on a window that are measured. */
public enum OneSided {
    PUT,
    GET,
    ACCUMULATE,
    FETCH_AND_ADD,
    COMPARE_AND_SWAP;

    /** Tells whether it works on one long, whatever the size. */
    public boolean isAtomic() {
        return this == FETCH_AND_ADD || this == COMPARE_AND_SWAP;
    }

    @Override
    public String toString() {
        return Parameter.spell(this);
    }
}
