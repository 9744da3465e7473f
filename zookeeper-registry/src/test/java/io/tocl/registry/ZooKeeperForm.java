package io.tocl.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.zookeeper.ZooKeeperProvider;
import java.time.Duration;

/** The directory on ZooKeeper, with a secret for each cluster. */
final class ZooKeeperForm implements Form {
    @Override
    public Directory open(String place, String cluster) {
        byte[] secret = ("a secret that is long enough for cluster " + cluster).getBytes(UTF_8);
        return new ZooKeeperProvider().open(ZooKeeperPlace.parse(place), cluster, secret, Duration.ofSeconds(2));
    }
}
