package io.tocl.registry;

import io.tocl.Address;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What queries see of a process, beyond its ids.
 *
 * @param parent the mailbox that spawned it
 * @param attributes {@code tocl.process.attributes}
 * @param hostAttributes {@code tocl.host.attributes}
 */
public record Profile(@Nullable Address parent, Map<String, String> attributes, Map<String, String> hostAttributes) {
    /** That of a process that nobody spawned, and that has no attributes. */
    public static final Profile NONE = new Profile(null, Map.of(), Map.of());

    /** Copies the attributes. */
    public Profile {
        attributes = Map.copyOf(attributes);
        hostAttributes = Map.copyOf(hostAttributes);
    }
}
