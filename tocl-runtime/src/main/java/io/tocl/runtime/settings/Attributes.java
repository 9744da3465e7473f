package io.tocl.runtime.settings;

import io.tocl.spi.OneLine;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads attributes that are written as in {@code rack=7, role=shard}. */
final class Attributes {
    private Attributes() {}

    static Map<String, String> of(@Nullable Value value) {
        if (value == null) {
            return Map.of();
        }
        Map<String, String> attributes = new HashMap<>();
        for (String pair : value.text().split(",", -1)) {
            if (pair.isBlank()) {
                continue;
            }
            int equals = pair.indexOf('=');
            String key = equals < 0 ? "" : pair.substring(0, equals).strip();
            if (key.isEmpty()) {
                throw value.refuse(OneLine.quote(pair.strip()) + " is not key=value; write as in rack=7,role=shard");
            }
            if (attributes.put(key, pair.substring(equals + 1).strip()) != null) {
                throw value.refuse("it gives " + OneLine.quote(key) + " twice");
            }
        }
        return Map.copyOf(attributes);
    }
}
