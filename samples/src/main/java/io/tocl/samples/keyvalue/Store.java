package io.tocl.samples.keyvalue;

import io.tocl.rpc.Codec;
import io.tocl.rpc.Procedure;
import org.jspecify.annotations.Nullable;

/** What the server and its clients agree on. */
final class Store {
    static final String CLUSTER = "keyvalue";
    static final String SERVER = "store";

    /** A key and its value, which is null if it has none. */
    record Pair(String key, @Nullable String value) {}

    record Addition(String key, long amount) {}

    private static final Codec<Pair> PAIR = Codec.ofRecord(Pair.class);

    static final Procedure<String, Pair> GET = new Procedure<>("get", Codec.STRING, PAIR);

    /** Sets a key, or with a null value removes it. */
    static final Procedure<Pair, @Nullable Void> PUT = new Procedure<>("put", PAIR, Codec.VOID);

    /** Adds to a number in one step, and returns the sum. */
    static final Procedure<Addition, String> ADD = new Procedure<>("add", Codec.ofRecord(Addition.class), Codec.STRING);

    /** Streams the pairs whose keys have a prefix, in order. */
    static final Procedure<String, Pair> SCAN = new Procedure<>("scan", Codec.STRING, PAIR);

    private Store() {}
}
