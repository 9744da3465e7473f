package io.tocl.samples.keyvalue;

import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.rpc.ReplyStream;
import io.tocl.rpc.RpcClient;
import io.tocl.samples.keyvalue.Store.Addition;
import io.tocl.samples.keyvalue.Store.Pair;
import java.time.Duration;
import java.util.function.Consumer;

/** Runs one command against the {@link Server}. */
public final class Client {
    private static final String USAGE = "usage: get KEY | put KEY VALUE | remove KEY | add KEY NUMBER | scan PREFIX";
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration SCAN_TIMEOUT = Duration.ofHours(1);

    void main(String[] words) throws InterruptedException {
        if (!isCommand(words)) {
            System.err.println(USAGE);
            System.exit(2);
        }
        try (Tocl tocl = Tocl.join(Store.CLUSTER);
                RpcClient store = RpcClient.connect(tocl, Store.SERVER, TIMEOUT)) {
            run(store, IO::println, words);
        } catch (ToclException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    static boolean isCommand(String... words) {
        return switch (words.length == 0 ? "" : words[0]) {
            case "get", "remove", "scan" -> words.length == 2;
            case "put" -> words.length == 3;
            case "add" -> words.length == 3 && words[2].matches("-?\\d{1,18}");
            default -> false;
        };
    }

    /** Any number of threads may do this at once with one {@code store}. */
    static void run(RpcClient store, Consumer<String> out, String... words) throws InterruptedException {
        String key = words[1];
        switch (words[0]) {
            case "put" -> store.call(Store.PUT, new Pair(key, words[2]), TIMEOUT);
            case "remove" -> store.call(Store.PUT, new Pair(key, null), TIMEOUT);
            case "add" -> out.accept(store.call(Store.ADD, new Addition(key, Long.parseLong(words[2])), TIMEOUT));
            case "get" -> {
                String value = store.call(Store.GET, key, TIMEOUT).value();
                if (value == null) {
                    throw new ToclException("'" + key + "' has no value");
                }
                out.accept(value);
            }
            case "scan" -> {
                try (ReplyStream<Pair> pairs = store.stream(Store.SCAN, key, SCAN_TIMEOUT)) {
                    for (Pair pair = pairs.next(); pair != null; pair = pairs.next()) {
                        out.accept(pair.key() + "=" + pair.value());
                    }
                }
            }
            default -> throw new IllegalArgumentException(USAGE);
        }
    }
}
