package io.tocl.spi;

import io.tocl.Tocl;
import java.util.Map;

/** How {@link Tocl#join} finds the runtime, which lies above this module. */
public interface ToclProvider {
    /** Does the work of {@link Tocl#join(String, Map)}. */
    Tocl join(String cluster, Map<String, String> settings);
}
