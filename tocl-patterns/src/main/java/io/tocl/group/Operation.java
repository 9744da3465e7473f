package io.tocl.group;

/**
 * The operations, and the tags of their messages. By a tag, and without a byte of payload, members notice that they
 * disagree or that a message is missing. No such tag is 0.
 *
 * <pre>
 *    bit 0  the operation     4  the message's serial between these two members     8  a hash of the arguments
 * </pre>
 */
enum Operation {
    BARRIER(1, "barrier"),
    BROADCAST(2, "broadcast"),
    SCATTER(3, "scatter"),
    GATHER(4, "gather"),
    REDUCE(5, "reduce"),
    ALL_REDUCE(6, "allReduce"),
    ALL_TO_ALL(7, "allToAll"),
    ALL_GATHER(8, "allGather");

    private static final int CODE_BITS = 4;
    private static final int HASH_AT = 8;
    private static final int SERIAL_MASK = (1 << HASH_AT) - (1 << CODE_BITS);
    private static final int HASH_BITS = Integer.SIZE - 1 - HASH_AT;
    private static final long GOLDEN = 0x9e37_79b9_7f4a_7c15L;

    private final int code;
    private final String method;

    Operation(int code, String method) {
        this.code = code;
        this.method = method;
    }

    /** Returns the name of the method whose messages have this tag. */
    static String methodOf(int tag) {
        for (Operation operation : values()) {
            if (operation.code == (tag & ((1 << CODE_BITS) - 1))) {
                return operation.method;
            }
        }
        return "an unknown operation";
    }

    static int withSerial(int tag, int serial) {
        return tag | ((serial << CODE_BITS) & SERIAL_MASK);
    }

    static boolean haveSameSerial(int tag, int other) {
        return ((tag ^ other) & SERIAL_MASK) == 0;
    }

    int tag(int root, long length) {
        return tag(root, length, 0);
    }

    @SuppressWarnings("EnumOrdinal") // only its hash travels
    int tag(int root, long length, Combiner combiner) {
        return tag(root, length, combiner instanceof Reduction known ? -1 - known.ordinal() : combiner.elementBytes());
    }

    private int tag(int root, long length, int combiner) {
        long hash = ((length * GOLDEN + root) * GOLDEN + combiner) * GOLDEN;
        return (int) (hash >>> (Long.SIZE - HASH_BITS)) << HASH_AT | code;
    }
}
