package io.tocl.zookeeper;

import io.tocl.registry.Directory;
import io.tocl.registry.DirectoryProvider;
import io.tocl.registry.ZooKeeperPlace;
import java.time.Duration;

/** What {@link java.util.ServiceLoader} finds. It is not for users. */
public final class ZooKeeperProvider implements DirectoryProvider {
    /** For the service loader. */
    public ZooKeeperProvider() {}

    @Override
    public Directory open(ZooKeeperPlace place, String cluster, byte[] secret, Duration silence) {
        return ZooKeeperDirectory.open(place, cluster, secret, silence);
    }
}
