package io.tocl.samples.keyvalue;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.rpc.Replies;
import io.tocl.rpc.RpcServer;
import io.tocl.samples.keyvalue.Store.Addition;
import io.tocl.samples.keyvalue.Store.Pair;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** Serves until it is stopped. Its handlers run at the same time, on a map that allows it. */
public final class Server {
    private final ConcurrentNavigableMap<String, String> values = new ConcurrentSkipListMap<>();

    void main() throws InterruptedException {
        try (Tocl tocl = Tocl.join(Store.CLUSTER);
                RpcServer server = RpcServer.builder(tocl, Store.SERVER)
                        .handleInPlace(Store.GET, key -> new Pair(key, values.get(key)))
                        .handle(Store.PUT, this::put)
                        .handle(Store.ADD, this::add)
                        .handleStream(Store.SCAN, this::scan)
                        .start()) {
            IO.println("serving");
            tocl.whenGone(server.address()).await();
        } catch (ToclException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private @Nullable Void put(Pair pair) {
        values.compute(pair.key(), (_, _) -> pair.value());
        return null;
    }

    /** If the value is no number or the sum overflows, the caller gets that exception and the value stays. */
    private String add(Addition addition) {
        return values.merge(
                addition.key(),
                Long.toString(addition.amount()),
                (old, _) -> Long.toString(Math.addExact(Long.parseLong(old), addition.amount())));
    }

    /** A slow reader makes {@code send} wait, and one that leaves makes it throw. */
    private void scan(String prefix, Replies<Pair> replies) throws InterruptedException {
        for (Map.Entry<String, String> entry : values.tailMap(prefix).entrySet()) {
            if (!entry.getKey().startsWith(prefix)) {
                return;
            }
            replies.send(new Pair(entry.getKey(), entry.getValue()));
        }
    }
}
