package io.tocl.runtime.mail;

import io.tocl.os.Log;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** With {@code tocl.debug.loans}, remembers where each open loan and message came from. Any thread may call. */
final class Leaks {
    private static final int MAX_REPORTED = 100;

    private final boolean enabled;
    private final Map<Holding, Throwable> origins = new ConcurrentHashMap<>();

    Leaks(boolean enabled) {
        this.enabled = enabled;
    }

    <H extends Holding> H track(H holding) {
        if (enabled) {
            origins.put(holding, new Throwable(holding instanceof Received ? "received here" : "borrowed here"));
        }
        return holding;
    }

    void forget(Holding holding) {
        if (enabled) {
            origins.remove(holding);
        }
    }

    void report() {
        int reported = 0;
        for (Map.Entry<Holding, Throwable> leak : origins.entrySet()) {
            if (++reported > MAX_REPORTED) {
                Log.warn((origins.size() - MAX_REPORTED) + " more loans were leaked");
                return;
            }
            long bytes = leak.getKey().payload.byteSize();
            Log.warn("a loan of " + bytes + " bytes was leaked: neither closed nor sent", leak.getValue());
        }
    }
}
