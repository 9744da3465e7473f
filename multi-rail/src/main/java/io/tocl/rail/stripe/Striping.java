package io.tocl.rail.stripe;

/** How the bytes of long messages are shared among rails. */
public enum Striping {
    /** By what each is seen to deliver, so that all finish together. */
    ADAPTIVE,
    /** Equal fragments in turn. */
    ROUND_ROBIN,
    /** By the weight that each rail was given. */
    WEIGHTED
}
