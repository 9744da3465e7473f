package io.tocl.samples.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.rpc.Handler;
import io.tocl.rpc.RpcServer;
import io.tocl.samples.search.Protocol.Engine;
import io.tocl.samples.search.Protocol.Found;
import io.tocl.samples.search.Protocol.Search;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shards that fail at a chosen point of a query. Shard 0 has the file "b", and shard 1 has "a". */
class FrontEndTest {
    private static final Engine ENGINE = new Engine("test", 2);

    private Tocl tocl;
    private ShardIndex first;
    private ShardIndex second;

    @BeforeEach
    void start(@TempDir Path folder, @TempDir Path directory) throws IOException {
        Files.writeString(folder.resolve("a"), "word");
        Files.writeString(folder.resolve("b"), "word");
        first = ShardIndex.build(new Folder(folder, 0, 2));
        second = ShardIndex.build(new Folder(folder, 1, 2));
        tocl = Tocl.join("search", Map.of("tocl.directory", directory.toString()));
    }

    @AfterEach
    void leave() {
        tocl.close();
    }

    @Test
    void aShardThatHangsInTheFirstRoundIsLeftOutOfTheSecond() throws Exception {
        Handler<String, Statistics> hang = _ -> {
            Thread.sleep(Long.MAX_VALUE);
            return Statistics.EMPTY;
        };
        try (RpcServer _ = serve(ENGINE, 1, hang, second::search)) {
            assertOnlyShardZeroAnswers(Duration.ofSeconds(2), "'statistics'");
        }
    }

    @Test
    void aShardThatFailsInTheSecondRoundIsMissing() throws Exception {
        Handler<Search, Found> fail = _ -> {
            throw new IOException("broken index");
        };
        try (RpcServer _ = serve(ENGINE, 1, second::statistics, fail)) {
            assertOnlyShardZeroAnswers(Run.PATIENCE, "broken index");
        }
    }

    @Test
    void theShardsOfAnotherEngineAreNotAsked() throws Exception {
        try (RpcServer _ = serve(new Engine("other", 2), 1, second::statistics, second::search);
                FrontEnd frontEnd = new FrontEnd(tocl, ENGINE, Run.PATIENCE)) {
            assertThatThrownBy(() -> frontEnd.search("word", 10))
                    .isInstanceOf(ToclException.class)
                    .hasMessageContaining("no shard answered");
        }
    }

    private void assertOnlyShardZeroAnswers(Duration timeout, String reason) throws Exception {
        try (RpcServer _ = serve(ENGINE, 0, first::statistics, first::search);
                FrontEnd frontEnd = new FrontEnd(tocl, ENGINE, timeout)) {
            first.search(new Search("word", 1, first.statistics("word"))); // loads Lucene outside the timeout
            frontEnd.awaitShards(2);
            Result result = frontEnd.search("word", 10);
            assertThat(result.partial()).isTrue();
            assertThat(result.hits()).extracting(Hit::path).containsExactly("b");
            assertThat(result.missing()).hasSize(1);
            assertThat(result.missing().getFirst().shard()).isOne();
            assertThat(result.missing().getFirst().reason()).contains(reason);
        }
    }

    private RpcServer serve(
            Engine engine, int shard, Handler<String, Statistics> statistics, Handler<Search, Found> search) {
        return RpcServer.builder(tocl, engine.shardName(shard))
                .attributes(engine.shardAttributes())
                .handle(Protocol.STATISTICS, statistics)
                .handle(Protocol.SEARCH, search)
                .start();
    }
}
