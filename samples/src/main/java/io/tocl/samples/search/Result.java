package io.tocl.samples.search;

import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/**
 * The answer to a query. All but {@code missing} is about the shards that answered.
 *
 * @param partial whether any shard is missing
 * @param matches how many files match
 * @param hits the best of them, best first
 */
record Result(String query, boolean partial, List<Missing> missing, long matches, List<Hit> hits, Inventory files) {
    /** A shard that did not answer. */
    record Missing(int shard, String reason) {}

    String toJson() {
        return JsonMapper.shared().writeValueAsString(this);
    }
}
