package io.tocl.samples.search;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.rpc.Answers;
import io.tocl.rpc.RpcService;
import io.tocl.samples.search.Protocol.Engine;
import io.tocl.samples.search.Protocol.Found;
import io.tocl.samples.search.Protocol.Search;
import io.tocl.samples.search.Result.Missing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Answers queries from whichever shards are there. It knows them by their attributes alone. Any thread may call. */
final class FrontEnd implements AutoCloseable {
    static final int MAX_TOP = 1000;

    private final Engine engine;
    private final RpcService shards;
    private final Duration timeout;

    /** Starts to follow the shards. Each round of a query waits at most {@code timeout} for them. */
    FrontEnd(Tocl tocl, Engine engine, Duration timeout) throws InterruptedException {
        this.engine = engine;
        this.shards = RpcService.open(tocl, engine.allShards());
        this.timeout = timeout;
    }

    /** Gives the directory time to show so many shards. */
    void awaitShards(int count) throws InterruptedException {
        try {
            shards.awaitServers(count, timeout);
        } catch (ToclTimeoutException _) {
            // One has died meanwhile, and each result will say so.
        }
    }

    /**
     * Returns the {@code top} best hits.
     *
     * @throws ToclException if no shard answers
     */
    Result search(String query, int top) throws MalformedQueryException, InterruptedException {
        Queries.parse(query); // so that a mistake is its author's, and not a failure of every shard

        // A word's weight depends on how rare it is in all files, which no shard knows by itself.
        Answers<Statistics> parts = shards.callAll(Protocol.STATISTICS, query, timeout);
        Statistics all = parts.results().values().stream().reduce(Statistics.EMPTY, Statistics::plus);

        // Now scores compare across shards, so the best of all are among the best of each.
        Answers<Found> answers =
                shards.callAll(parts.results().keySet(), Protocol.SEARCH, new Search(query, top, all), timeout);
        Collection<Found> found = answers.results().values();
        List<Missing> missing = missing(parts, answers);
        if (found.isEmpty()) {
            throw new ToclException(
                    "no shard answered; shard 0: " + missing.getFirst().reason());
        }
        return new Result(
                query,
                !missing.isEmpty(),
                missing,
                found.stream().mapToLong(Found::matches).sum(),
                found.stream()
                        .flatMap(shard -> shard.hits().stream())
                        .sorted(Hit.BEST_FIRST)
                        .limit(top)
                        .toList(),
                found.stream().map(Found::files).reduce(Inventory.EMPTY, Inventory::plus));
    }

    @Override
    public void close() {
        shards.close();
    }

    /** A shard that died before the query has left the directory, and so neither round has called it. */
    private List<Missing> missing(Answers<?> first, Answers<?> second) {
        List<Missing> missing = new ArrayList<>();
        for (int shard = 0; shard < engine.shards(); shard++) {
            String name = engine.shardName(shard);
            if (!second.results().containsKey(name)) {
                ToclException why =
                        first.missing().getOrDefault(name, second.missing().get(name));
                missing.add(new Missing(
                        shard, why == null ? "not running, or still indexing" : String.valueOf(why.getMessage())));
            }
        }
        return missing;
    }
}
