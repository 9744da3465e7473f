package io.tocl.samples.search;

import io.tocl.Query;
import io.tocl.rpc.Codec;
import io.tocl.rpc.Procedure;
import java.util.List;
import java.util.Map;

/** All that the front end and the shards agree on. */
final class Protocol {
    /** The first round of a query: from its text to a shard's part of the statistics. */
    static final Procedure<String, Statistics> STATISTICS =
            new Procedure<>("statistics", Codec.STRING, Codec.ofRecord(Statistics.class));

    /** The second round. */
    static final Procedure<Search, Found> SEARCH =
            new Procedure<>("search", Codec.ofRecord(Search.class), Codec.ofRecord(Found.class));

    /** The argument with which a shard is spawned. */
    static final Codec<Assignment> ASSIGNMENT = Codec.ofRecord(Assignment.class);

    /** The tag of a shard's one message to its parent, which says that it serves. It holds a line for the log. */
    static final int READY = 1;

    /** Asks for the {@code top} best hits, given the statistics of all shards together. */
    record Search(String query, int top, Statistics statistics) {}

    /** A shard's answer: how many of its files match, the best of those, and what it has searched. */
    record Found(long matches, List<Hit> hits, Inventory files) {}

    /** Which share of which folder a shard indexes. */
    record Assignment(Engine engine, int shard, String folder) {}

    /**
     * A front end and its shards.
     *
     * @param id tells them from those of other engines in the same cluster
     */
    record Engine(String id, int shards) {
        String shardName(int shard) {
            return "shard-" + shard + "-of-" + id;
        }

        Map<String, String> shardAttributes() {
            return Map.of("role", "shard", "engine", id);
        }

        Query allShards() {
            return Query.mailboxes().where("role", "shard").where("engine", id);
        }
    }

    private Protocol() {}
}
