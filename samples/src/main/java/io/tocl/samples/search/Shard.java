package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.EntryPoint;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.rpc.RpcServer;
import io.tocl.samples.search.Protocol.Assignment;
import io.tocl.samples.search.Protocol.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A shard's process: indexes its share of a folder, and then answers calls for as long as its parent lives. */
public final class Shard implements EntryPoint {
    /** Warns at each start that a JVM option could be faster. A logger keeps its level only while it is held. */
    private static final Logger LUCENE_HINTS = Logger.getLogger("org.apache.lucene.internal.vectorization");

    @Override
    public void run(Tocl tocl, Mailbox me, Address parent, byte[] argument) throws IOException, InterruptedException {
        LUCENE_HINTS.setLevel(Level.SEVERE);
        Assignment job = Protocol.ASSIGNMENT.decode(argument);
        Engine engine = job.engine();
        try (ShardIndex index = ShardIndex.build(new Folder(Path.of(job.folder()), job.shard(), engine.shards()));
                RpcServer _ = RpcServer.builder(tocl, engine.shardName(job.shard()))
                        .attributes(engine.shardAttributes())
                        .handle(Protocol.STATISTICS, index::statistics)
                        .handle(Protocol.SEARCH, index::search)
                        .start()) {
            String news = "process " + ProcessHandle.current().pid() + ", files indexed: "
                    + index.inventory().indexed();
            me.send(parent, Protocol.READY, news.getBytes(UTF_8));
            tocl.whenGone(parent).await();
        }
    }
}
