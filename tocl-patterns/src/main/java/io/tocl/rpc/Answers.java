package io.tocl.rpc;

import io.tocl.ToclException;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What came of a call to all servers of an {@link RpcService}. Each is in one of the maps, which are immutable and
 * sorted by the server's name. Any thread may read them. The caller closes the results that are loans.
 *
 * @param results the answers that came in time
 * @param missing why the others gave none
 * @param <R> the result
 */
public record Answers<R extends @Nullable Object>(Map<String, R> results, Map<String, ToclException> missing) {
    /** Copies the maps. */
    public Answers {
        results = Collections.unmodifiableMap(new TreeMap<>(results));
        missing = Collections.unmodifiableMap(new TreeMap<>(missing));
    }
}
