package io.tocl.runtime;

import io.tocl.Tocl;
import io.tocl.spi.ToclProvider;
import java.util.Map;

/** What {@link Tocl#join} finds. */
public final class Provider implements ToclProvider {
    /** For the service loader. */
    public Provider() {}

    @Override
    public Tocl join(String cluster, Map<String, String> settings) {
        return Member.join(cluster, settings, null);
    }
}
